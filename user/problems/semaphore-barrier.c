// SPDX-License-Identifier: GPL-2.0
/*
 * Two threads meet when each signals its own arrival and waits for the other's.
 * A butterfly of such meetings is a barrier for all: at stage s a thread meets
 * the one whose index differs in bit s, and so hears of twice as many arrivals.
 */
#include "problem.h"

#define MAX_STAGES 4

static struct semaphore *arrived[MAX_STAGES][1 << MAX_STAGES];
static struct tally *rounds;

static void meet(unsigned int stage, unsigned int me, unsigned int partner)
{
	up(arrived[stage][me]);
	down(arrived[stage][partner]);
}

static void worker(void)
{
	unsigned int me = thread_index(), last_round = tally(&rounds[me]);

	tally_set(&rounds[me], wrap(last_round + 1));
	for (unsigned int stage = 0; 1U << stage < thread_count(); stage++)
		meet(stage, me, me ^ (1U << stage));
	for (unsigned int i = 0; i < thread_count(); i++)
		invariant(tally(&rounds[i]) != last_round, "left before thread %u had arrived", i);
}

static void declare(void)
{
	if (thread_count() & (thread_count() - 1))
		refuse("a butterfly pairs threads off, so give --threads 2, 4, 8 or 16");
	for (unsigned int stage = 0; 1U << stage < thread_count(); stage++)
		for (unsigned int i = 0; i < thread_count(); i++)
			arrived[stage][i] = new_semaphore("semaphore", 0, "thread %u at stage %u",
							  i, stage);
	rounds = new_tallies(thread_count());
	new_threads(worker, thread_count());
}

PROBLEM(semaphore_barrier) = {
	.name = "semaphore-barrier",
	.summary = "the two-party barrier of two semaphores, composed into a butterfly",
	.invariant = "nobody leaves a round before all have arrived",
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 4,
	.max_threads = 1 << MAX_STAGES,
	.declare = declare,
};
