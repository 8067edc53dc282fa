// SPDX-License-Identifier: GPL-2.0
/*
 * Every down waits for one value of one word, and one up lets all through. It passes
 * for a semaphore, where a write wakes one sleeper, so the others need the duty.
 */
#include "algorithm.h"

struct shared {
	word open;
};

static int latch_down(struct shared *latch, struct seat *seat)
{
#ifdef BY_CONDITION
	return await(seat, load(&latch->open));
#else
	return await_value(seat, &latch->open, true);
#endif
}

static bool latch_up(struct shared *latch, struct seat *seat)
{
	store(&latch->open, true);
	return true;
}

ALGORITHM(latch) = {
	.name = "latch",
	.kind = SYNCDEMO_KIND_SEMAPHORE,
	SHARED,
	.semaphore.down = latch_down,
	.semaphore.up = latch_up,
	.semaphore.withdraw = nothing_to_withdraw,
};
