/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the runtime needs of the machine, from C11 atomics and futexes. The
 * kernel's machine.h says what each part is for.
 */
#ifndef SYNCDEMO_MACHINE_H
#define SYNCDEMO_MACHINE_H

#include <pthread.h>
#include <stdatomic.h>

#include "common/kernel-like.h"
#include "list.h"

struct seat;

typedef struct {
	atomic_uint value;
} word;

static inline void machine_fence(void)
{
	atomic_thread_fence(memory_order_seq_cst);
}

/* C11 orders an update only against others like it; x86 makes each a full fence. */
static inline void fence_beside_update(void)
{
#if !defined(__x86_64__) && !defined(__i386__)
	machine_fence();
#endif
}

static inline unsigned int word_load(const word *w)
{
	return atomic_load_explicit(&w->value, memory_order_acquire);
}

static inline void word_store(word *w, unsigned int value)
{
	atomic_store_explicit(&w->value, value, memory_order_release);
}

static inline unsigned int word_exchange(word *w, unsigned int value)
{
	fence_beside_update();
	value = atomic_exchange(&w->value, value);
	fence_beside_update();
	return value;
}

static inline unsigned int word_fetch_add(word *w, unsigned int delta)
{
	unsigned int old;

	fence_beside_update();
	old = atomic_fetch_add(&w->value, delta);
	fence_beside_update();
	return old;
}

static inline unsigned int word_cas(word *w, unsigned int expected, unsigned int value)
{
	fence_beside_update();
	atomic_compare_exchange_strong(&w->value, &expected, value);
	fence_beside_update();
	return expected;
}

static inline unsigned int word_peek(const word *w)
{
	return atomic_load_explicit(&w->value, memory_order_relaxed);
}

static inline void word_poke(word *w, unsigned int value)
{
	atomic_store_explicit(&w->value, value, memory_order_relaxed);
}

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

void machine_yield(void);
void machine_nap(void);

/* A process cannot see its CPU's run queue. */
static inline bool machine_cpu_wanted(void)
{
	return false;
}

/* For a signal handler: ends this thread's present or next wait with EINTR. */
void machine_interrupt(void);
int machine_interrupted(void);

/* A fatal signal takes the whole process, and its objects with it. */
static inline bool machine_dying(void)
{
	return false;
}

struct parker {
	atomic_uint state; /* an enum parker_state, and the futex */
};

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

void parker_wake(struct parker *parker);
void parker_sleep(struct parker *parker, u64 deadline, bool interruptible);

struct caller {
	pthread_t thread;
	unsigned int tid;
};

static inline bool caller_is_current(const struct caller *caller)
{
	return pthread_equal(caller->thread, pthread_self());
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
#define machine_trace_leave(seat) ((void)(seat))

#endif /* SYNCDEMO_MACHINE_H */
