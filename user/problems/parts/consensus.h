/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The judge of consensus: all decide alike, and on a value that was proposed.
 */
#ifndef SYNCDEMO_PARTS_CONSENSUS_H
#define SYNCDEMO_PARTS_CONSENSUS_H

#include "problem.h"

static struct tally *proposals, *first_decision;

static inline void judge_consensus(void)
{
	proposals = new_tallies(thread_count());
	first_decision = new_tallies(1);
}

/* Each thread has a value of its own, and none is 0. */
static inline unsigned int propose(void)
{
	tally_set(&proposals[thread_index()], true);
	return thread_index() + 1;
}

static inline void decide(unsigned int value)
{
	ensure(SYNCDEMO_VALIDITY, value - 1 < thread_count() && tally(&proposals[value - 1]),
	       "decided on %u, which nobody has proposed", value);
	if (!tally(first_decision))
		tally_set(first_decision, value);
	ensure(SYNCDEMO_AGREEMENT, value == tally(first_decision),
	       "decided on %u after another thread had decided on %u", value,
	       tally(first_decision));
}

static inline void report_decision(void)
{
	outcome("all decide on %u", tally(first_decision));
}

#endif /* SYNCDEMO_PARTS_CONSENSUS_H */
