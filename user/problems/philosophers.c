// SPDX-License-Identifier: GPL-2.0
/*
 * The dining philosophers (Dijkstra, 1965), with one who reaches the other way.
 * All of them then take the lower-numbered fork first, and waits that only go
 * upwards cannot form a circle.
 */
#include "parts/table.h"

static void philosopher(void)
{
	unsigned int left = thread_index(), right = right_of(left);
	bool contrary = right == 0;

	acquire(forks[contrary ? right : left]);
	acquire(forks[contrary ? left : right]);
	eat();
	release(forks[left]);
	release(forks[right]);
}

static void declare(void)
{
	lay_table();
	new_threads(philosopher, thread_count());
}

PROBLEM(philosophers) = {
	.name = "philosophers",
	.summary = "the dining philosophers; one takes the forks in the other order",
	.invariant = TABLE_INVARIANT,
	.threads = 5,
	.may_rest = true,
	.declare = declare,
};
