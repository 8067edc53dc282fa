// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "check/engine/parallel.h"
#include "findings.h"

unsigned int property_of(const struct finding *finding)
{
	static const unsigned int properties[] = {
		[FOUND_STANDSTILL] = SYNCDEMO_PROGRESS,
		[FOUND_STUCK] = SYNCDEMO_PROGRESS,
		[FOUND_STARVATION] = SYNCDEMO_STARVATION_FREEDOM,
		[FOUND_OVERTAKING] = SYNCDEMO_FIFO,
	};

	return properties[finding->kind];
}

static bool look_for(struct finding *finding)
{
	switch (finding->kind) {
	case FOUND_BARE_LOOP:
		return find_bare_loop(&finding->path, finding->thread);
	case FOUND_RESTLESS_CONDITION:
		return find_restless_condition(&finding->path, finding->thread);
	case FOUND_STANDSTILL:
		return find_standstill(&finding->path);
	case FOUND_STUCK:
		return find_stuck(&finding->path, &finding->stuck);
	case FOUND_STARVATION:
		return find_starvation(&finding->path, finding->thread);
	case FOUND_OVERTAKING:
		return find_overtaking(&finding->path, finding->thread, finding->overtaker);
	default:
		finding->path = path_to(graph.failed);
		return true;
	}
}

static void run_question(size_t index, void *data)
{
	struct finding *finding = &((struct findings *)data)->list[index];

	finding->found = look_for(finding);
}

static void ask(struct findings *findings, enum finding_kind kind, unsigned int thread,
		unsigned int overtaker)
{
	findings->list[findings->count++] = (struct finding){ kind, thread, .overtaker = overtaker };
}

static void list_questions(struct findings *findings, unsigned int open)
{
	const struct client *client = model.client;

	/* A thread that has played its last round would be taken for one that is stuck. */
	if (model.rounds && !client->independent)
		open &= ~(SYNCDEMO_PROGRESS | SYNCDEMO_STARVATION_FREEDOM);
	if (open & SYNCDEMO_PROGRESS)
		ask(findings, FOUND_STANDSTILL, 0, 0);
	if (open & SYNCDEMO_PROGRESS && can_hide_deadlock(client))
		ask(findings, FOUND_STUCK, 0, 0);
	for (unsigned int thread = 0; thread < model.threads; thread++) {
		if (!client->terse && model.arithmetic != ARITHMETIC_FOLDED) {
			ask(findings, FOUND_BARE_LOOP, thread, 0);
			ask(findings, FOUND_RESTLESS_CONDITION, thread, 0);
		}
		if (open & SYNCDEMO_STARVATION_FREEDOM)
			ask(findings, FOUND_STARVATION, thread, 0);
		for (unsigned int other = 0; other < model.threads; other++)
			if (open & SYNCDEMO_FIFO && client->optional && other != thread)
				ask(findings, FOUND_OVERTAKING, thread, other);
	}
}

static int compare(const void *left, const void *right)
{
	const struct finding *a = left, *b = right;

	if (a->found != b->found)
		return b->found - a->found;
	if (a->kind != b->kind)
		return (int)a->kind - (int)b->kind;
	if (a->path.length != b->path.length)
		return a->path.length < b->path.length ? -1 : 1;
	return (int)(a->thread - b->thread) ?: (int)(a->overtaker - b->overtaker);
}

void examine_graph(struct findings *findings, unsigned int settled)
{
	findings->count = 0;
	if (graph.end == SEARCH_FAILED)
		ask(findings, FOUND_FAILURE, 0, 0);
	else if (graph.end != SEARCH_INTERRUPTED)
		list_questions(findings, model.examined & ~settled);
	ask_in_parallel(findings->count, run_question, findings);
	qsort(findings->list, findings->count, sizeof(*findings->list), compare);
	while (findings->count && !findings->list[findings->count - 1].found)
		findings->count--;
}

void findings_free(struct findings *findings)
{
	for (size_t i = 0; i < findings->count; i++)
		free(findings->list[i].path.edges);
	findings->count = 0;
}

struct measurement {
	u32 (*measure)(unsigned int thread, const struct horizon *horizon);
	const struct horizon *horizon;
	u32 results[MODEL_MAX_THREADS];
};

static void measure_thread(size_t thread, void *data)
{
	struct measurement *measurement = data;

	measurement->results[thread] = measurement->measure(thread, measurement->horizon);
}

u32 measure_threads(u32 (*measure)(unsigned int thread, const struct horizon *horizon),
		    const struct horizon *horizon)
{
	struct measurement measurement = { measure, horizon, {} };
	u32 most = 0;

	ask_in_parallel(model.threads, measure_thread, &measurement);
	for (unsigned int thread = 0; thread < model.threads; thread++)
		most = measurement.results[thread] > most ? measurement.results[thread] : most;
	return most;
}
