/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the runtime needs of the machine, as the kernel provides it.
 */
#ifndef SYNCDEMO_MACHINE_H
#define SYNCDEMO_MACHINE_H

#include <linux/kernel.h>
#include <linux/list.h>
#include <linux/pid.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>
#include <linux/sched/signal.h>
#include <linux/sched/stat.h>
#include <linux/sched/task.h>
#include <linux/spinlock.h>
#include <linux/timekeeping.h>

#include "machine-types.h"
#include "trace-hooks.h"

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

/*
 * For every long loop. It lets the scheduler take the CPU, and tells RCU Tasks that this
 * task is in no trampoline: ftrace and BPF wait for that, and preemption does not say it.
 */
static inline void machine_breathe(void)
{
	cond_resched_tasks_rcu_qs();
}

/* Does another task want this CPU? */
static inline bool machine_crowded(void)
{
	return !single_task_running();
}

static inline bool machine_is_real_time(void)
{
	return current->prio < MAX_RT_PRIO;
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

static inline int machine_interrupted(void)
{
	return signal_pending(current) ? -ERESTARTSYS : 0;
}

static inline bool machine_dying(void)
{
	return fatal_signal_pending(current);
}

static inline void parker_prepare(struct parker *parker)
{
	parker->task = current;
	parker->woken = false;
}

static inline bool parker_woken(const struct parker *parker)
{
	return READ_ONCE(parker->woken);
}

/* What it takes to finish a wake-up once the lock has been dropped. */
struct wakeup {
	struct task_struct *task;
};

static inline struct wakeup parker_mark_woken(struct parker *parker)
{
	WRITE_ONCE(parker->woken, true);
	return (struct wakeup){ get_task_struct(parker->task) };
}

static inline void wakeup_deliver(struct wakeup wakeup)
{
	wake_up_process(wakeup.task);
	put_task_struct(wakeup.task);
}

void parker_sleep(struct parker *parker, u64 deadline, bool interruptible);

static inline bool caller_is_current(const struct caller *caller)
{
	return caller->pid == task_pid(current);
}

static inline void caller_clear(struct caller *caller)
{
	put_pid(caller->pid);
	caller->pid = NULL;
	WRITE_ONCE(caller->submitter, NULL);
}

static inline void caller_set_current(struct caller *caller)
{
	put_pid(caller->pid);
	caller->pid = get_pid(task_pid(current));
}

static inline unsigned int caller_tid(const struct caller *caller)
{
	return pid_vnr(caller->pid);
}

#endif /* SYNCDEMO_MACHINE_H */
