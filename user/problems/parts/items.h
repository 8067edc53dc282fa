/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The judge of producers and consumers. It numbers each producer's items, and
 * so sees one that is lost, repeated, overtaken or made up.
 */
#ifndef SYNCDEMO_PARTS_ITEMS_H
#define SYNCDEMO_PARTS_ITEMS_H

#include "problem.h"

#define ITEMS_INVARIANT "each item arrives once, and in its producer's order"

/* For each producer, the number of its next item at either end. */
static struct tally *items_produced, *items_consumed;

static inline void judge_items(void)
{
	items_produced = new_tallies(thread_count());
	items_consumed = new_tallies(thread_count());
}

/* An item is never 0, which is what an empty slot holds. */
static inline unsigned int produce(void)
{
	unsigned int me = thread_index(), number = tally(&items_produced[me]);

	tally_set(&items_produced[me], wrap(number + 1));
	return 1 + number * thread_count() + me;
}

/* Consumers must call this in the order in which they took their items. */
static inline void consume(unsigned int item)
{
	unsigned int producer = (item - 1) % thread_count(), number = (item - 1) / thread_count();
	unsigned int due = tally(&items_consumed[producer]);

	invariant(item, "took an item from an empty slot");
	invariant(number == due, "took item %u of thread %u when item %u was due", number, producer,
		  due);
	tally_set(&items_consumed[producer], wrap(due + 1));
}

#endif /* SYNCDEMO_PARTS_ITEMS_H */
