// SPDX-License-Identifier: GPL-2.0
/*
 * All meet at a barrier. A coordinator then hands out its units one at a time,
 * each to a client of its choice, which it wakes through a private semaphore.
 * At the end it wakes every client once more, to find the dispenser closed.
 */
#include "problem.h"

static struct barrier *opening;
static struct semaphore *called[MAX_THREADS], *collected;
static word *closed;
static struct tally *present, *chosen, *served;

static void coordinator(void)
{
	arrive(opening);
	for (unsigned int unit = 0; unit < unit_count(); unit++) {
		unsigned int lucky = 1 + choose(thread_count() - 1);

		tally_set(chosen, lucky);
		up(called[lucky]);
		down(collected);
	}
	store(closed, true);
	for (unsigned int i = 1; i < thread_count(); i++)
		up(called[i]);
}

static void collect(void)
{
	invariant(tally(present) == thread_count() - 1, "was served before all had come");
	invariant(tally(chosen) == thread_index(), "was served without being the chosen one");
	tally_set(chosen, 0);
	tally_add(served, 1);
}

static void client(void)
{
	work("comes in");
	tally_add(present, 1);
	arrive(opening);
	for (;;) {
		down(called[thread_index()]);
		if (load(closed))
			return;
		collect();
		up(collected);
	}
}

static void finish(void)
{
	invariant(tally(served) == unit_count(), "ended with %u of %u units served", tally(served),
		  unit_count());
}

static void declare(void)
{
	opening = new_barrier("counter", "opening");
	for (unsigned int i = 1; i < thread_count(); i++)
		called[i] = new_semaphore("semaphore", 0, "called %u", i);
	collected = new_semaphore("semaphore", 0, "collected");
	closed = new_word(false, "closed");
	present = new_tallies(1);
	chosen = new_tallies(1);
	served = new_tallies(1);
	new_threads(coordinator, 1);
	new_threads(client, threads_left());
}

PROBLEM(dispenser) = {
	.name = "dispenser",
	.summary =
		"after a barrier, a coordinator serves the clients it chooses, then ends them all",
	.invariant = "once all have come, each unit goes to the client that was chosen for it",
	.threads = 4,
	.units = 3,
	.declare = declare,
	.finish = finish,
};
