// SPDX-License-Identifier: GPL-2.0
/*
 * No lock at all, to show what one is for: two threads read the same value, both
 * add to it, and one update is lost.
 */
#include "algorithm.h"

struct shared {
	word unused;
};

static int nolock_acquire(struct shared *lock, struct seat *seat)
{
	return 0;
}

static void nolock_release(struct shared *lock, struct seat *seat)
{
}

ALGORITHM(nolock) = {
	.name = "nolock",
	.summary = "lets everybody in: the lost update",
	.kind = SYNCDEMO_KIND_LOCK,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED,
	.lock.acquire = nolock_acquire,
	.lock.release = nolock_release,
	.lock.withdraw = nothing_to_withdraw,
};
