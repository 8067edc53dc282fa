// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's own mutex, as a baseline: it spins while the holder runs, and
 * otherwise sleeps.
 *
 * Exclusion and progress hold.
 */
#include <linux/mutex.h>

#include "algorithm.h"

struct shared {
	struct mutex mutex; /* guards whatever its user likes */
};

static void kernel_mutex_init(struct shared *lock, const struct setup *setup)
{
	mutex_init(&lock->mutex);
}

static int kernel_mutex_acquire(struct shared *lock, struct seat *seat)
{
	return mutex_lock_interruptible(&lock->mutex);
}

static void kernel_mutex_release(struct shared *lock, struct seat *seat)
{
	mutex_unlock(&lock->mutex);
}

ALGORITHM(kernel_mutex) = {
	.name = "kernel-mutex",
	.summary = "the kernel's own mutex",
	.kind = SYNCDEMO_KIND_LOCK,
	.traits = SYNCDEMO_TRAIT_KERNEL_ONLY,
	SHARED,
	.init = kernel_mutex_init,
	.lock.acquire = kernel_mutex_acquire,
	.lock.release = kernel_mutex_release,
	.lock.withdraw = nothing_to_withdraw,
};
