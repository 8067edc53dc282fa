// SPDX-License-Identifier: GPL-2.0
/*
 * Count the arrivals, and wait for the count to be n.
 *
 * That works once. In the second round the count runs on past n, and everybody
 * waits for ever.
 */
#include "algorithm.h"

struct shared {
	word arrived;
};

static bool barrier_noreset_arrive(struct shared *barrier, struct seat *seat, unsigned int round)
{
	return fetch_add(&barrier->arrived, 1) + 1 == seat->count;
}

static int barrier_noreset_wait(struct shared *barrier, struct seat *seat, unsigned int round)
{
	return await_value(seat, &barrier->arrived, seat->count);
}

ALGORITHM(barrier_noreset) = {
	.name = "barrier-noreset",
	.summary = "waits for the count to be n, and never resets it",
	.kind = SYNCDEMO_KIND_BARRIER,
	.flaws = SYNCDEMO_PROGRESS,
	SHARED,
	.barrier.arrive = barrier_noreset_arrive,
	.barrier.wait = barrier_noreset_wait,
};
