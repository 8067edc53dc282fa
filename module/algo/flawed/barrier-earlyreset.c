// SPDX-License-Identifier: GPL-2.0
/*
 * Count the arrivals; the last sets the count back to 0, which the others wait for.
 *
 * A quick seat can arrive at the next round before a slow one has seen the 0. Then
 * the slow one never leaves, and the next round never fills.
 */
#include "algorithm.h"

struct shared {
	word arrived;
};

static bool barrier_earlyreset_arrive(struct shared *barrier, struct seat *seat, unsigned int round)
{
	if (fetch_add(&barrier->arrived, 1) + 1 < seat->count)
		return false;
	store(&barrier->arrived, 0);
	return true;
}

static int barrier_earlyreset_wait(struct shared *barrier, struct seat *seat, unsigned int round)
{
	return await_value(seat, &barrier->arrived, 0);
}

ALGORITHM(barrier_earlyreset) = {
	.name = "barrier-earlyreset",
	.summary = "the last to arrive zeroes the count that the others watch",
	.kind = SYNCDEMO_KIND_BARRIER,
	.flaws = SYNCDEMO_PROGRESS,
	SHARED,
	.barrier.arrive = barrier_earlyreset_arrive,
	.barrier.wait = barrier_earlyreset_wait,
};
