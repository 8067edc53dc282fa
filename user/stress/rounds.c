// SPDX-License-Identifier: GPL-2.0
/*
 * The workload of barriers: say that you have arrived, and on leaving see that
 * everybody has.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "common/threads.h"
#include "stress.h"

struct rounds {
	struct last_round last;
	atomic_uint leaders[4]; /* by round */
	struct {
		atomic_ullong round __aligned(64);
	} arrived[];
};

static void begin_rounds(struct trial *trial)
{
	struct rounds *rounds;

	rounds =
		own_lines(sizeof(*rounds) + trial->result->thread_count * sizeof(*rounds->arrived));
	trial->state = rounds;
	trial_add_object(trial, &trial->request);
}

/* All have left @round, since they have arrived at the next or have finished. */
static void count_leaders(struct trial *trial, struct rounds *rounds, u64 round)
{
	unsigned int leaders = atomic_exchange(&rounds->leaders[round % 4], 0);

	if (round && leaders != 1 && !trial->abort)
		trial_violated(trial, SYNCDEMO_ONE_LEADER, "round %" PRIu64 " had %u leaders",
			       round, leaders);
}

static bool all_have_arrived(struct worker *worker, struct rounds *rounds, u64 round)
{
	for (unsigned int i = 0; i < worker->trial->result->thread_count; i++) {
		if (atomic_load_explicit(&rounds->arrived[i].round, memory_order_relaxed) >= round)
			continue;
		trial_violated(worker->trial, SYNCDEMO_NO_EARLY_EXIT,
			       "thread %u left round %" PRIu64 " before thread %u had arrived",
			       worker->index, round, i);
		return false;
	}
	return true;
}

static void go_rounds(struct worker *worker)
{
	struct trial *trial = worker->trial;
	struct rounds *rounds = trial->state;

	for (u64 round = 1; !trial->abort; round++) {
		int result;

		last_round_propose(&rounds->last, worker->index, round, !trial_goes_on(trial));
		/* Relaxed: it is the barrier's job to make this visible. */
		atomic_store_explicit(&rounds->arrived[worker->index].round, round,
				      memory_order_relaxed);
		result = worker_wait(worker, SYNCDEMO_IOC_ARRIVE, NULL);
		if (result < 0 || !all_have_arrived(worker, rounds, round))
			return;
		if (result == SYNCDEMO_LEADER)
			rounds->leaders[round % 4]++;
		if (!worker->index)
			count_leaders(trial, rounds, round - 1);
		worker_count(worker, 1);
		if (last_round_was(&rounds->last, round))
			return;
		worker_dwell(worker);
	}
}

static void end_rounds(struct trial *trial)
{
	struct rounds *rounds = trial->state;

	count_leaders(trial, rounds, rounds->last.number);
	free(rounds);
}

const struct workload barrier_workload = {
	.begin = begin_rounds,
	.work = go_rounds,
	.end = end_rounds,
};
