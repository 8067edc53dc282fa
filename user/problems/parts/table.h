/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The philosophers' table: its forks, and the judge of who eats.
 */
#ifndef SYNCDEMO_PARTS_TABLE_H
#define SYNCDEMO_PARTS_TABLE_H

#include "problem.h"

#define TABLE_INVARIANT "neighbours never eat together"

/* Fork i lies to the left of philosopher i. Locks, so that each has a known holder. */
static struct lock *forks[MAX_THREADS];
static struct tally *eating;

static inline void lay_table(void)
{
	for (unsigned int i = 0; i < thread_count(); i++)
		forks[i] = new_lock("tas", "fork %u", i);
	eating = new_tallies(thread_count());
}

static inline unsigned int right_of(unsigned int place)
{
	return (place + 1) % thread_count();
}

static inline void eat(void)
{
	unsigned int me = thread_index(), left = (me ?: thread_count()) - 1;

	invariant(!tally(&eating[left]) && !tally(&eating[right_of(me)]),
		  "began to eat beside a neighbour who is eating");
	tally_set(&eating[me], true);
	work("eats");
	tally_set(&eating[me], false);
}

#endif /* SYNCDEMO_PARTS_TABLE_H */
