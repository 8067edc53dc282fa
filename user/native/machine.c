// SPDX-License-Identifier: GPL-2.0
/*
 * Memory, time and sleep for the runtime in a process.
 */
#include <linux/futex.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "machine.h"

#define NS_PER_SECOND 1000000000ULL

static _Thread_local atomic_bool interrupted;
static _Thread_local struct parker *_Atomic sleeping_on;

void machine_lock_init(struct machine_lock *lock)
{
	/* It is held for a few instructions, so spin a little before sleeping. */
	lock->mutex = (pthread_mutex_t)PTHREAD_ADAPTIVE_MUTEX_INITIALIZER_NP;
}

void *machine_alloc(size_t size)
{
	void *memory;

	return posix_memalign(&memory, 64, size) ? NULL : memset(memory, 0, size);
}

void machine_free(void *memory)
{
	free(memory);
}

u64 machine_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * NS_PER_SECOND + now.tv_nsec;
}

void machine_yield(void)
{
	sched_yield();
}

void machine_nap(void)
{
	usleep(50);
}

/* A thread that is just about to sleep finds its futex changed, and does not. */
void machine_interrupt(void)
{
	struct parker *parker = sleeping_on;
	unsigned int asleep = PARKER_ASLEEP;

	interrupted = true;
	if (parker)
		atomic_compare_exchange_strong(&parker->state, &asleep, PARKER_AWAKE);
}

int machine_interrupted(void)
{
	if (!atomic_load_explicit(&interrupted, memory_order_relaxed))
		return 0;
	atomic_store_explicit(&interrupted, false, memory_order_relaxed);
	return -EINTR;
}

void wakeup_deliver(struct wakeup wakeup)
{
	if (wakeup.futex)
		syscall(SYS_futex, wakeup.futex, FUTEX_WAKE_PRIVATE, 1);
}

/* Any signal ends the sleep early; the caller decides whether that ends the wait. */
void parker_sleep(struct parker *parker, u64 deadline, bool interruptible)
{
	struct timespec until = { .tv_sec = (time_t)(deadline / NS_PER_SECOND),
				  .tv_nsec = (long)(deadline % NS_PER_SECOND) };
	unsigned int awake = PARKER_AWAKE;

	sleeping_on = parker;
	if (atomic_compare_exchange_strong(&parker->state, &awake, PARKER_ASLEEP) &&
	    !(interruptible && interrupted))
		syscall(SYS_futex, &parker->state, FUTEX_WAIT_BITSET_PRIVATE, PARKER_ASLEEP,
			deadline == NO_DEADLINE ? NULL : &until, NULL, FUTEX_BITSET_MATCH_ANY);
	sleeping_on = NULL;
}

void caller_set_current(struct caller *caller)
{
	caller->thread = __builtin_thread_pointer();
	caller->tid = gettid();
}
