// SPDX-License-Identifier: GPL-2.0
/*
 * The spinlock, by test-and-set: write "held" and see what was there. The oldest
 * hardware lock, an instruction of the IBM System/360.
 *
 * Exclusion and progress hold. A waiter can lose every race, and each attempt
 * takes the cache line from everybody else.
 */
#include "algorithm.h"

struct shared {
	word held;
};

static int tas_acquire(struct shared *lock, struct seat *seat)
{
	return await(seat, !exchange(&lock->held, true));
}

static void tas_release(struct shared *lock, struct seat *seat)
{
	store(&lock->held, false);
}

/* Giving up takes no steps: a waiter has left no mark on the word. */
ALGORITHM(tas) = {
	.name = "tas",
	.summary = "test-and-set",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = tas_acquire,
	.lock.release = tas_release,
	.lock.withdraw = nothing_to_withdraw,
};
