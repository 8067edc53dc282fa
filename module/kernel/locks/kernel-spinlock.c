// SPDX-License-Identifier: GPL-2.0
/*
 * The kernel's own spinlock, as a baseline: a queue lock of the MCS family that turns
 * preemption off, so that its holder always runs. On PREEMPT_RT it sleeps instead.
 *
 * Exclusion and progress hold.
 */
#include <linux/spinlock.h>

#include "algorithm.h"

struct shared {
	spinlock_t spinlock; /* guards whatever its user likes */
};

static void kernel_spinlock_init(struct shared *lock, const struct setup *setup)
{
	spin_lock_init(&lock->spinlock);
}

static int kernel_spinlock_acquire(struct shared *lock, struct seat *seat)
	__acquires(&lock->spinlock)
{
	spin_lock(&lock->spinlock);
	return 0;
}

static void kernel_spinlock_release(struct shared *lock, struct seat *seat)
	__releases(&lock->spinlock)
{
	spin_unlock(&lock->spinlock);
}

ALGORITHM(kernel_spinlock) = {
	.name = "kernel-spinlock",
	.summary = "the kernel's own spinlock",
	.kind = SYNCDEMO_KIND_LOCK,
	.traits = SYNCDEMO_TRAIT_KERNEL_ONLY | SYNCDEMO_TRAIT_PRIVILEGED,
	SHARED,
	.init = kernel_spinlock_init,
	.lock.acquire = kernel_spinlock_acquire,
	.lock.release = kernel_spinlock_release,
	.lock.withdraw = nothing_to_withdraw,
};
