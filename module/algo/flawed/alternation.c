// SPDX-License-Identifier: GPL-2.0
/*
 * One word says whose turn it is, and the leaver gives it to the other.
 *
 * Exclusion holds. But a seat cannot enter twice running, even if the other never
 * wants the lock again: an unnecessary delay.
 */
#include "algorithm.h"

struct shared {
	word turn;
};

static int alternation_acquire(struct shared *lock, struct seat *seat)
{
	return await_value(seat, &lock->turn, seat->index);
}

static void alternation_release(struct shared *lock, struct seat *seat)
{
	store(&lock->turn, 1 - seat->index);
}

ALGORITHM(alternation) = {
	.name = "alternation",
	.summary = "a single turn variable",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.flaws = SYNCDEMO_PROGRESS,
	SHARED,
	.lock.acquire = alternation_acquire,
	.lock.release = alternation_release,
	.lock.withdraw = nothing_to_withdraw,
};
