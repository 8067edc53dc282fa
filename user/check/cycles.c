// SPDX-License-Identifier: GPL-2.0
/*
 * Liveness. It fails if the threads can go round a cycle for ever without the good
 * thing happening, and the scheduler is fair meanwhile:
 *
 *  - weak: each actor that may not rest takes steps, if only to find that it must wait;
 *  - strong: also, one that again and again could get somewhere, does.
 *
 * No cycle has an abandoned wait: threads that keep giving up are not being kept out.
 */
#include <stdlib.h>

#include "analysis.h"
#include "components.h"

struct hunt {
	bool any_cycle; /* fair or not */
	bool narrowed; /* states were taken out, so the components have changed */
	u32 entry; /* the lowest state of a fair component */
	unsigned int movers; /* the actors that get somewhere in that component */
};

static bool gets_somewhere(u32 from, const struct edge *edge)
{
	return edge->to != from && !(edge->events & EVENT_GAVE_UP);
}

/* A strongly fair cycle avoids the states in which a neglected actor could move on. */
static bool drop_unfair_states(struct part *part, const u32 *states, size_t count,
			       unsigned int neglected)
{
	bool dropped = false;

	for (size_t i = 0; i < count; i++) {
		for_each_edge(edge, states[i]) {
			if (neglected & 1U << edge->actor && gets_somewhere(states[i], edge)) {
				part->includes[states[i]] = false;
				dropped = true;
			}
		}
	}
	return dropped;
}

static void judge_component(struct part *part, const u32 *states, size_t count)
{
	unsigned int steppers = 0, movers = 0, neglected = 0;
	struct hunt *hunt = part->data;
	u32 lowest = NO_STATE;

	for (size_t i = 0; i < count; i++) {
		lowest = states[i] < lowest ? states[i] : lowest;
		for_each_edge(edge, states[i]) {
			if (!is_inner(part, states[i], edge))
				continue;
			steppers |= 1U << edge->actor;
			movers |= gets_somewhere(states[i], edge) << edge->actor;
		}
	}
	if (!steppers)
		return;

	for (unsigned int actor = 0; actor < actor_count() && !hunt->any_cycle; actor++) {
		if (movers & 1U << actor || may_rest(lowest, actor))
			continue;
		if (!(steppers & 1U << actor))
			return;
		neglected |= 1U << actor;
	}
	if (model.options.strong && drop_unfair_states(part, states, count, neglected)) {
		hunt->narrowed = true;
	} else if (lowest < hunt->entry) {
		hunt->entry = lowest;
		hunt->movers = movers;
	}
}

static bool stays_inside(const struct quest *quest, u32 from, const struct edge *edge)
{
	return is_inner(quest->data, from, edge);
}

static bool serves_actor(const struct quest *quest, u32 from, const struct edge *edge)
{
	const struct hunt *hunt = ((const struct part *)quest->data)->data;
	bool must_move = model.options.strong && hunt->movers & 1U << quest->actor;

	return edge->actor == quest->actor && (!must_move || gets_somewhere(from, edge));
}

static bool closes_loop(const struct quest *quest, u32 from, const struct edge *edge)
{
	return edge->to == ((const struct hunt *)((const struct part *)quest->data)->data)->entry;
}

static bool loop_serves(const struct path *path, u32 entry, const struct quest *quest)
{
	for (size_t i = path->loop_start; i < path->length; i++)
		if (serves_actor(quest, i ? path->edges[i - 1].to : entry, &path->edges[i]))
			return true;
	return false;
}

/* A shortest way to the component, and a loop in it that is fair to all. */
static struct path lasso(const struct part *part, const struct hunt *hunt)
{
	struct quest quest = { .may_take = stays_inside, .is_goal = serves_actor, .data = part };
	struct path path = path_to(hunt->entry);
	size_t loop_start = path.length;
	u32 at = hunt->entry;

	path.loop_start = loop_start;
	for (; quest.actor < actor_count() && !hunt->any_cycle; quest.actor++) {
		if (may_rest(hunt->entry, quest.actor) || loop_serves(&path, hunt->entry, &quest))
			continue;
		path_extend(&path, &at, 1, &quest);
		at = path_end(&path);
	}
	quest.is_goal = closes_loop;
	if (at != hunt->entry || path.length == loop_start)
		path_extend(&path, &at, 1, &quest);
	return path;
}

static bool find_cycle(struct path *path, struct part *part)
{
	struct hunt *hunt = part->data;

	for (size_t actor = 0; actor < ARRAY_SIZE(part->barred); actor++)
		part->barred[actor] |= hunt->any_cycle ? 0 : EVENT_GAVE_UP;
	do {
		hunt->narrowed = false;
		hunt->entry = NO_STATE;
		visit_components(part);
	} while (hunt->narrowed);
	if (hunt->entry != NO_STATE)
		*path = lasso(part, hunt);
	part_free(part);
	return hunt->entry != NO_STATE;
}

/* Some thread is busy, and none ever gets through. */
bool find_standstill(struct path *path)
{
	struct hunt hunt = {};
	struct part part = part_new(judge_component, &hunt);

	for (u32 state = 0; state < graph.states.count; state++)
		for (unsigned int thread = 0; thread < model.threads; thread++)
			part.includes[state] |= !may_rest(state, thread);
	memset(part.barred, EVENT_PROGRESS, sizeof(part.barred));
	return find_cycle(path, &part);
}

bool find_starvation(struct path *path, unsigned int thread)
{
	struct hunt hunt = {};
	struct part part = part_new(judge_component, &hunt);

	for (u32 state = 0; state < graph.states.count; state++)
		part.includes[state] = !may_rest(state, thread);
	part.barred[thread] = EVENT_PROGRESS;
	return find_cycle(path, &part);
}

/* Left to itself, @thread loops in an operation where no signal could reach it. */
bool find_bare_loop(struct path *path, unsigned int thread)
{
	struct hunt hunt = { .any_cycle = true };
	struct part part = part_new(judge_component, &hunt);

	for (u32 state = 0; state < graph.states.count; state++)
		part.includes[state] = progress_at(state, thread)->calling;
	part.only_actor = (int)thread;
	part.barred[thread] = EVENT_BREATHED;
	return find_cycle(path, &part);
}
