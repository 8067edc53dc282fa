// SPDX-License-Identifier: GPL-2.0
/*
 * Order of service. A thread overtakes another if it begins when the other is past
 * the doorway, and gets through first. One that comes back after giving up may
 * have its old place again, and does not count.
 */
#include <stdlib.h>

#include "analysis.h"

/* A store that is still in the buffer is no part of the doorway that others can see. */
static bool is_queued(u32 state, unsigned int thread)
{
	const struct progress *progress = progress_at(state, thread);

	return progress->phase == TRYING && progress->past_doorway &&
	       !has_buffered(state_at(state), thread);
}

static bool is_fresh(u32 state, unsigned int thread)
{
	return progress_at(state, thread)->phase == OUTSIDE && !progress_at(state, thread)->gave_up;
}

static bool keeps_victim_waiting(const struct quest *quest, u32 from, const struct edge *edge)
{
	if (edge->actor == quest->actor)
		return !(edge->events & (EVENT_PROGRESS | EVENT_GAVE_UP));
	return edge->actor != quest->other || !(edge->events & EVENT_GAVE_UP);
}

static bool lets_other_in(const struct quest *quest, u32 from, const struct edge *edge)
{
	return edge->actor == quest->other && edge->events & EVENT_PROGRESS;
}

bool find_overtaking(struct path *path, unsigned int victim, unsigned int overtaker)
{
	struct quest quest = { keeps_victim_waiting, lets_other_in, victim, overtaker, NULL };
	u32 *starts = xreallocarray(NULL, graph.states.count, sizeof(u32));
	size_t count = 0;
	bool found;

	for (u32 state = 0; state < graph.states.count; state++)
		if (is_queued(state, victim) && is_fresh(state, overtaker))
			starts[count++] = state;
	*path = (struct path){ .loop_start = NO_LOOP };
	found = path_extend(path, starts, count, &quest);
	free(starts);
	return found;
}

/*
 * For each component, and each set of threads that are known to have begun late,
 * the most overtakings that can still follow.
 */
struct tally {
	unsigned int victim;
	uint8_t *most;
	int worst;
};

static uint8_t *most_for(const struct tally *tally, u32 component)
{
	return &tally->most[(size_t)component << model.threads];
}

static void count_edge(const struct part *part, uint8_t *most, unsigned int outside,
		       const struct edge *edge)
{
	const uint8_t *later = most_for(part->data, part->components[edge->to]);

	for (unsigned int late = 0; late < 1U << model.threads; late++) {
		unsigned int count = later[late | outside];

		if (edge->events & EVENT_PROGRESS && (late | outside) & 1U << edge->actor)
			count += count < UINT8_MAX;
		if (count > most[late])
			most[late] = count;
	}
}

static void count_component(struct part *part, const u32 *states, size_t count)
{
	struct tally *tally = part->data;
	uint8_t *most = most_for(tally, part->components[*states]);
	unsigned int outside = 0;
	bool queued = false;

	for (size_t i = 0; i < count; i++) {
		queued |= is_queued(states[i], tally->victim);
		for (unsigned int thread = 0; thread < model.threads; thread++)
			outside |= is_fresh(states[i], thread) << thread;
	}
	for (size_t i = 0; i < count; i++) {
		for_each_edge(edge, states[i]) {
			if (!part_has(part, states[i], edge))
				continue;
			if (!is_inner(part, states[i], edge))
				count_edge(part, most, outside, edge);
			else if (edge->events & EVENT_PROGRESS)
				memset(most, UINT8_MAX, 1U << model.threads);
		}
	}
	if (queued && most[0] > tally->worst)
		tally->worst = most[0];
}

static bool is_trying(const struct region *region, u32 state)
{
	return progress_at(state, region->actor)->phase == TRYING;
}

int worst_overtaking(unsigned int victim)
{
	struct tally tally = { victim, xcalloc(graph.states.count, 1U << model.threads), 0 };
	struct region region = { is_trying, keeps_out, EVENT_GAVE_UP, victim, NULL };
	struct part part = part_new(&region, count_component, &tally);

	visit_components(&part);
	part_free(&part);
	free(tally.most);
	return tally.worst == UINT8_MAX ? UNBOUNDED : tally.worst;
}
