/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the runtime needs of the machine, as the kernel provides it.
 */
#ifndef SYNCDEMO_MACHINE_H
#define SYNCDEMO_MACHINE_H

#include <linux/atomic.h>
#include <linux/errno.h>
#include <linux/kernel.h>
#include <linux/list.h>
#include <linux/pid.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>
#include <linux/sched/stat.h>
#include <linux/spinlock.h>
#include <linux/string.h>
#include <linux/timekeeping.h>
#include <linux/tracepoint-defs.h>

struct seat;

/* A structure, so that a plain access to a shared word does not compile. */
typedef struct {
	atomic_t value;
} word;

static inline unsigned int word_load(const word *w)
{
	return atomic_read_acquire(&w->value);
}

static inline void word_store(word *w, unsigned int value)
{
	atomic_set_release(&w->value, value);
}

static inline unsigned int word_exchange(word *w, unsigned int value)
{
	return atomic_xchg(&w->value, value);
}

static inline unsigned int word_fetch_add(word *w, unsigned int delta)
{
	return atomic_fetch_add(delta, &w->value);
}

static inline unsigned int word_cas(word *w, unsigned int expected, unsigned int value)
{
	unsigned int old;

	/* The vocabulary's is a full fence even if it fails; the kernel's is not. */
	smp_mb__before_atomic();
	old = atomic_cmpxchg_relaxed(&w->value, expected, value);
	smp_mb__after_atomic(); /* As above. */
	return old;
}

static inline unsigned int word_peek(const word *w)
{
	return atomic_read(&w->value);
}

static inline void word_poke(word *w, unsigned int value)
{
	atomic_set(&w->value, value);
}

static inline void machine_fence(void)
{
	smp_mb(); /* Each caller says what it orders. */
}

struct machine_lock {
	spinlock_t spinlock; /* each user says what it guards */
};

/* A macro, so that each lock that is set up has a lockdep class of its own. */
#define machine_lock_init(lock) spin_lock_init(&(lock)->spinlock)
#define machine_lock(lock) spin_lock(&(lock)->spinlock)
#define machine_unlock(lock) spin_unlock(&(lock)->spinlock)
#define machine_assert_locked(lock) lockdep_assert_held(&(lock)->spinlock)

/* Zeroed, aligned to a cache line, and charged to the caller. */
void *machine_alloc(size_t size);
void machine_free(void *memory);

#define NO_DEADLINE U64_MAX

static inline u64 machine_now(void)
{
	return ktime_get_ns();
}

static inline void machine_relax(void)
{
	cpu_relax();
}

/* Lets the scheduler take the CPU if it wants to. */
static inline void machine_breathe(void)
{
	cond_resched();
}

/* Offers the CPU to any other task. */
static inline void machine_yield(void)
{
	yield();
}

/* Leaves the CPU for a moment, even to tasks of lower priority. */
static inline void machine_nap(void)
{
	schedule_timeout_uninterruptible(1);
}

static inline bool machine_cpu_wanted(void)
{
	return !single_task_running();
}

static inline int machine_interrupted(void)
{
	return signal_pending(current) ? -ERESTARTSYS : 0;
}

static inline bool machine_dying(void)
{
	return fatal_signal_pending(current);
}

/* One sleep. The task outlives it, since it must take the waker's lock to leave. */
struct parker {
	struct task_struct *task;
	bool woken;
};

static inline void parker_prepare(struct parker *parker)
{
	parker->task = current;
	parker->woken = false;
}

static inline bool parker_woken(const struct parker *parker)
{
	return READ_ONCE(parker->woken);
}

static inline void parker_wake(struct parker *parker)
{
	WRITE_ONCE(parker->woken, true);
	wake_up_process(parker->task);
}

void parker_sleep(struct parker *parker, u64 deadline, bool interruptible);

/* The thread that used a seat last. It is shown to users, and owns nothing. */
struct caller {
	struct pid *pid;
};

static inline bool caller_is_current(const struct caller *caller)
{
	return caller->pid == task_pid(current);
}

static inline void caller_clear(struct caller *caller)
{
	put_pid(caller->pid);
	caller->pid = NULL;
}

static inline void caller_set_current(struct caller *caller)
{
	caller_clear(caller);
	caller->pid = get_pid(task_pid(current));
}

static inline unsigned int caller_tid(const struct caller *caller)
{
	return pid_vnr(caller->pid);
}

#include "trace-hooks.h"

/* Names that a user's lock may well have, and that the kernel's headers have taken. */
#ifdef SYNCDEMO_EXTERNAL
#undef lock_acquire
#undef lock_release
#undef mutex_acquire
#undef mutex_release
#undef spin_acquire
#undef spin_release
#undef rwlock_acquire
#undef rwlock_release
#endif

#endif /* SYNCDEMO_MACHINE_H */
