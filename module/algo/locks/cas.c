// SPDX-License-Identifier: GPL-2.0
/*
 * Compare-and-swap: put your name in the lock if nobody's is there. Unlike
 * test-and-set, it shows who the holder is.
 *
 * Exclusion and progress hold. A waiter can lose every race.
 */
#include "algorithm.h"

#define NOBODY 0

struct shared {
	word owner; /* the holder's index + 1 */
};

static int cas_acquire(struct shared *lock, struct seat *seat)
{
	return await(seat, compare_and_swap(&lock->owner, NOBODY, seat->index + 1));
}

static void cas_release(struct shared *lock, struct seat *seat)
{
	store(&lock->owner, NOBODY);
}

ALGORITHM(cas) = {
	.name = "cas",
	.summary = "compare-and-swap",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = cas_acquire,
	.lock.release = cas_release,
	.lock.withdraw = nothing_to_withdraw,
};
