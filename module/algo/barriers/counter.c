// SPDX-License-Identifier: GPL-2.0
/*
 * The sense-reversing counter barrier (Hensgen, Finkel and Manber, 1988): count
 * the arrivals, and let the last one flip a flag that all the others watch.
 *
 * Odd and even rounds wait for opposite senses, so nobody has to clear the flag
 * and the barrier can be entered again at once. The last to arrive leads.
 */
#include "algorithm.h"

struct shared {
	word arrived;
	word sense OWN_LINE;
};

static bool counter_arrive(struct shared *barrier, struct seat *seat, unsigned int round)
{
	if (fetch_add(&barrier->arrived, 1) + 1 < seat->count)
		return false;
	store(&barrier->arrived, 0); /* Before anybody is free to arrive again. */
	store(&barrier->sense, round % 2);
	return true;
}

static int counter_wait(struct shared *barrier, struct seat *seat, unsigned int round)
{
	return await_value(seat, &barrier->sense, round % 2);
}

/*
 * Giving up. The textbook's barrier is the two functions above, one after the other.
 * They are apart so that a seat that stops waiting can wait again without arriving twice.
 */
ALGORITHM(counter) = {
	.name = "counter",
	.summary = "one count of arrivals, and a flag whose sense reverses each round",
	.kind = SYNCDEMO_KIND_BARRIER,
	SHARED,
	.barrier.arrive = counter_arrive,
	.barrier.wait = counter_wait,
};
