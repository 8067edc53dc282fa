// SPDX-License-Identifier: GPL-2.0
/*
 * The dining philosophers, all alike. If each gets hold of the left fork, each
 * waits for a neighbour to put down the right one.
 */
#include "parts/table.h"

static void philosopher(void)
{
	unsigned int left = thread_index(), right = right_of(left);

	acquire(forks[left]);
	acquire(forks[right]);
	eat();
	release(forks[left]);
	release(forks[right]);
}

static void declare(void)
{
	lay_table();
	new_threads(philosopher, thread_count());
}

PROBLEM(philosophers_symmetric) = {
	.name = "philosophers-symmetric",
	.summary = "the dining philosophers; all take the left fork first",
	.invariant = TABLE_INVARIANT,
	.flaws = SYNCDEMO_PROGRESS,
	.threads = 5,
	.may_rest = true,
	.declare = declare,
};
