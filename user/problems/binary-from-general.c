// SPDX-License-Identifier: GPL-2.0
/*
 * A binary semaphore out of counting ones. What has to be built is the
 * forgetting: an up that finds it open changes nothing. A waiter is handed the
 * mutex along with the signal.
 */
#include "problem.h"

static struct semaphore *mutex, *queue;
static word *is_open, *waiters;
static struct tally *signals, *takers; /* ups that may still let one through; downs under way */

static void binary_down(void)
{
	down(mutex);
	if (!exchange(is_open, false)) {
		fetch_add(waiters, 1);
		up(mutex);
		down(queue);
		fetch_add(waiters, -1);
	}
	up(mutex);
}

static void binary_up(void)
{
	down(mutex);
	if (load(waiters)) {
		up(queue);
	} else {
		store(is_open, true);
		up(mutex);
	}
}

static void giver(void)
{
	tally_add(signals, 1);
	binary_up();
	if (tally(signals) > tally(takers) + 1)
		tally_set(signals, tally(takers) + 1);
}

static void taker(void)
{
	tally_add(takers, 1);
	binary_down();
	invariant(tally(signals), "got through on a signal that should not be there");
	tally_add(signals, -1);
	tally_add(takers, -1);
}

static void declare(void)
{
	mutex = new_semaphore("semaphore", 1, "mutex");
	queue = new_semaphore("semaphore", 0, "queue");
	is_open = new_word(false, "is_open");
	waiters = new_word(0, "waiters");
	signals = new_tallies(1);
	takers = new_tallies(1);
	new_threads(giver, 1);
	new_threads(taker, threads_left());
}

PROBLEM(binary_from_general) = {
	.name = "binary-from-general",
	.summary = "a binary semaphore built from counting semaphores",
	.invariant = "each down uses up a signal, and at most one signal is kept for later",
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 3,
	.declare = declare,
};
