/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the runtime needs of the machine, from C11 atomics and futexes. The
 * kernel's machine.h says what each part is for.
 */
#ifndef SYNCDEMO_MACHINE_H
#define SYNCDEMO_MACHINE_H

#include <pthread.h>

#include "machine-types.h"

struct machine_lock {
	pthread_mutex_t mutex;
};

void machine_lock_init(struct machine_lock *lock);

static inline void machine_lock(struct machine_lock *lock)
{
	pthread_mutex_lock(&lock->mutex);
}

static inline void machine_unlock(struct machine_lock *lock)
{
	pthread_mutex_unlock(&lock->mutex);
}

static inline void machine_assert_locked(const struct machine_lock *lock)
{
}

void *machine_alloc(size_t size);
void machine_free(void *memory);

#define NO_DEADLINE UINT64_MAX

u64 machine_now(void);

static inline void machine_relax(void)
{
#if defined(__x86_64__) || defined(__i386__)
	__builtin_ia32_pause();
#else
	atomic_signal_fence(memory_order_seq_cst);
#endif
}

/* A process can be preempted anywhere. */
static inline void machine_breathe(void)
{
}

/* A process cannot tell. */
static inline bool machine_crowded(void)
{
	return false;
}

/* Asking would cost a system call, and the command never makes itself so. */
static inline bool machine_is_real_time(void)
{
	return false;
}

void machine_yield(void);
void machine_nap(void);

/* For a signal handler: ends this thread's present or next wait with EINTR. */
void machine_interrupt(void);
int machine_interrupted(void);

/* A fatal signal takes the whole process, and its objects with it. */
static inline bool machine_dying(void)
{
	return false;
}

enum parker_state {
	PARKER_AWAKE,
	PARKER_ASLEEP,
	PARKER_WOKEN,
};

static inline void parker_prepare(struct parker *parker)
{
	atomic_store_explicit(&parker->state, PARKER_AWAKE, memory_order_relaxed);
}

static inline bool parker_woken(const struct parker *parker)
{
	return atomic_load_explicit(&parker->state, memory_order_relaxed) == PARKER_WOKEN;
}

struct wakeup {
	atomic_uint *futex; /* NULL if the thread is not asleep yet */
};

static inline struct wakeup parker_mark_woken(struct parker *parker)
{
	bool asleep = atomic_exchange(&parker->state, PARKER_WOKEN) == PARKER_ASLEEP;

	return (struct wakeup){ asleep ? &parker->state : NULL };
}

void wakeup_deliver(struct wakeup wakeup);
void parker_sleep(struct parker *parker, u64 deadline, bool interruptible);

static inline bool caller_is_current(const struct caller *caller)
{
	return caller->thread == __builtin_thread_pointer();
}

static inline void caller_clear(struct caller *caller)
{
	*caller = (struct caller){};
}

void caller_set_current(struct caller *caller);

static inline unsigned int caller_tid(const struct caller *caller)
{
	return caller->tid;
}

/* A process has no tracepoints. */
#define machine_trace_op_begin(seat) ((void)(seat))
#define machine_trace_op_end(seat, result) ((void)(seat), (void)(result))
#define machine_trace_wait_begin(seat) ((void)(seat))
#define machine_trace_wait_end(seat, result, ns) ((void)(seat), (void)(result), (void)(ns))
#define machine_trace_step_aside(seat, ns) ((void)(seat), (void)(ns))
#define machine_trace_gate(seat) ((void)(seat))
#define machine_trace_leave(seat) ((void)(seat))

#endif /* SYNCDEMO_MACHINE_H */
