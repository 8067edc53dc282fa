/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The judge of allocators. It keeps its own line of requests, by rank and then
 * by arrival, and so knows to whom each unit of the resource is due.
 *
 * An allocator calls note_request() and note_release() inside its own critical
 * section, since that is what puts requests in an order.
 */
#ifndef SYNCDEMO_PARTS_RESOURCE_H
#define SYNCDEMO_PARTS_RESOURCE_H

#include "problem.h"

static struct tally *units_due, *is_due, *line_length, *line_threads, *line_ranks;

static inline void judge_resource(void)
{
	units_due = new_tallies(1);
	is_due = new_tallies(thread_count());
	line_length = new_tallies(1);
	line_threads = new_tallies(thread_count());
	line_ranks = new_tallies(thread_count());
}

/* Short or long, never 0, and unlike any other thread's. */
static inline unsigned int next_job_length(void)
{
	return 1 + choose(2) * thread_count() + thread_index();
}

static inline void line_move(unsigned int to, unsigned int from)
{
	tally_set(&line_threads[to], tally(&line_threads[from]));
	tally_set(&line_ranks[to], tally(&line_ranks[from]));
}

static inline void note_request(unsigned int rank)
{
	unsigned int place = tally(line_length);

	if (tally(units_due) < unit_count()) {
		tally_add(units_due, 1);
		tally_set(&is_due[thread_index()], true);
		return;
	}
	for (; place && tally(&line_ranks[place - 1]) > rank; place--)
		line_move(place, place - 1);
	tally_set(&line_threads[place], thread_index());
	tally_set(&line_ranks[place], rank);
	tally_add(line_length, 1);
}

static inline void note_release(void)
{
	unsigned int length = tally(line_length);

	tally_set(&is_due[thread_index()], false);
	if (!length) {
		tally_add(units_due, -1);
		return;
	}
	tally_set(&is_due[tally(&line_threads[0])], true);

	/* The caller is not in the line, so there is an empty place behind the last. */
	for (unsigned int place = 0; place < length; place++)
		line_move(place, place + 1);
	tally_add(line_length, -1);
}

static inline void use_resource(void)
{
	invariant(tally(&is_due[thread_index()]), "got a unit that was due to another thread");
	work("uses the resource");
}

#endif /* SYNCDEMO_PARTS_RESOURCE_H */
