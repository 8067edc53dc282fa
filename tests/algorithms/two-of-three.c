// SPDX-License-Identifier: GPL-2.0
/*
 * Two threads deadlock, while a third goes on.
 *
 * check: 1 progress +violated: deadlock.*though others do.*acquire\(locks\[1\]\)
 * check --with tas: 1 progress +violated: deadlock
 */
#include "problem.h"

static struct lock *locks[2];
static word *entries;

static void worker(void)
{
	unsigned int first = thread_index(), second = !first;

	acquire(locks[first]);
	acquire(locks[second]);
	release(locks[second]);
	release(locks[first]);
}

static void logger(void)
{
	fetch_add(entries, 1);
}

static void declare(void)
{
	for (unsigned int i = 0; i < 2; i++)
		locks[i] = new_lock("ticket", "lock %u", i);
	entries = new_word(0, "entries");
	new_threads(worker, 2);
	new_threads(logger, 1);
}

PROBLEM(own) = { .name = "two-of-three", .threads = 3, .declare = declare };
