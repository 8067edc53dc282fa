// SPDX-License-Identifier: GPL-2.0
/*
 * Test, then test-and-set (Rudolph and Segall, 1984): waiters read their cached
 * copy, and write only when the lock looks free.
 *
 * Exclusion and progress hold. A waiter can lose every race.
 */
#include "algorithm.h"

struct shared {
	word held;
};

static int ttas_acquire(struct shared *lock, struct seat *seat)
{
	return await(seat, !load(&lock->held) && !exchange(&lock->held, true));
}

static void ttas_release(struct shared *lock, struct seat *seat)
{
	store(&lock->held, false);
}

ALGORITHM(ttas) = {
	.name = "ttas",
	.summary = "test-and-set that reads before it writes",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = ttas_acquire,
	.lock.release = ttas_release,
	.lock.withdraw = nothing_to_withdraw,
};
