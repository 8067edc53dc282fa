// SPDX-License-Identifier: GPL-2.0
/*
 * The workloads of "--via kernel": threads take their turns in batches, inside the
 * module, which counts who is inside as turns.c does and reports what it saw.
 */
#include <inttypes.h>
#include <stdlib.h>

#include "common/threads.h"
#include "turns.h"

#define MAX_BATCH 512
#define ROUNDS_PER_BATCH 16

struct loops {
	struct last_round last_batch; /* at a barrier */
	atomic_ullong leads, handovers;
	atomic_ullong updates;
	u64 counts[]; /* by thread: the module's plain counter, as it last saw it */
};

static void begin_loops(struct trial *trial)
{
	if (trial->result->entry.kind == SYNCDEMO_KIND_SEMAPHORE)
		trial->request.value = units_for(trial);
	trial->result->unjudged = SYNCDEMO_FIFO;
	trial->state = own_lines(sizeof(struct loops) + trial->result->thread_count * sizeof(u64));
	trial_add_object(trial, &trial->request);
}

static struct syncdemo_loop plan_loop(struct worker *worker, unsigned int turns)
{
	const struct trial *trial = worker->trial;
	bool rwlock = trial->result->entry.kind == SYNCDEMO_KIND_RWLOCK;

	return (struct syncdemo_loop){
		.flags = SYNCDEMO_LOOP_WATCH | SYNCDEMO_LOOP_VARY,
		.turns = turns,
		.inside = 2U << worker_random(worker, 11),
		.outside = 2U << worker_random(worker, 11),
		.seed = worker_random(worker, 65536),
		.write_every = rwlock ? TURNS_PER_WRITE : 0,
	};
}

static void report_fault(struct worker *worker)
{
	struct trial *trial = worker->trial;

	if (trial->result->entry.kind == SYNCDEMO_KIND_BARRIER)
		trial_violated(trial, SYNCDEMO_NO_EARLY_EXIT,
			       "thread %u left a round before all had arrived", worker->index);
	else
		report_crowding(worker);
}

/* Gives false if the trial is over. */
static bool run_batch(struct worker *worker, unsigned int turns)
{
	struct trial *trial = worker->trial;
	struct loops *loops = trial->state;

	while (turns && !trial->abort) {
		struct syncdemo_loop loop = plan_loop(worker, turns);
		int err = syncdemo_loop(worker->seats->fd, &loop);

		if (err != -EINTR)
			worker_check(worker, err);
		if (loop.faults)
			report_fault(worker);
		if (!err && !loop.faults)
			histogram_add(&worker->result->waits, loop.wait_ns);
		loops->leads += loop.leads;
		loops->handovers += loop.handovers;
		loops->updates += loop.updates;
		if (loop.done)
			loops->counts[worker->index] = loop.count;
		worker_count(worker, loop.done);
		turns -= loop.done;
	}
	return !trial->abort;
}

/* Short batches bring more meetings, at which threads start together. */
static void loop_turns(struct worker *worker)
{
	const struct trial *trial = worker->trial;
	unsigned int most = trial->mode == MODE_STEADY ? MAX_BATCH : 8;

	while (trial_goes_on(trial) && run_batch(worker, 1 + worker_random(worker, most)))
		worker_rest(worker, 0);
}

static void loop_rounds(struct worker *worker)
{
	struct loops *loops = worker->trial->state;
	u64 batch = 0;

	do {
		last_round_propose(&loops->last_batch, worker->index, ++batch,
				   !trial_goes_on(worker->trial));
	} while (run_batch(worker, ROUNDS_PER_BATCH) && !last_round_was(&loops->last_batch, batch));
}

static void end_loops(struct trial *trial)
{
	struct loops *loops = trial->state;
	u64 count = 0;

	/* The kernel's own locks count no waits. */
	if (trial->result->entry.traits & SYNCDEMO_TRAIT_KERNEL_ONLY)
		trial->result->contended += loops->handovers;
	for (unsigned int i = 0; i < trial->result->thread_count; i++)
		if (loops->counts[i] > count)
			count = loops->counts[i];
	judge_remains(trial, loops->updates, count);
	free(loops);
}

static void end_loop_rounds(struct trial *trial)
{
	struct loops *loops = trial->state;
	u64 rounds = trial->workers->ops, leads = loops->leads;

	if (!trial->abort && leads != rounds)
		trial_violated(trial, SYNCDEMO_ONE_LEADER,
			       "%" PRIu64 " rounds had %" PRIu64 " leaders", rounds, leads);
	free(loops);
}

const struct workload loop_workload = {
	.begin = begin_loops,
	.work = loop_turns,
	.end = end_loops,
};

const struct workload barrier_loop_workload = {
	.begin = begin_loops,
	.work = loop_rounds,
	.end = end_loop_rounds,
};
