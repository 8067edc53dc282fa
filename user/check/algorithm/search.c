// SPDX-License-Identifier: GPL-2.0
#include "search.h"
#include "slots.h"

#define DEFAULT_ROUNDS 2

static void fill_first(u32 *values)
{
	struct state first;

	first_state(&first, NULL);
	memcpy(values, &first, state_size());
}

static void expand(const u32 *values)
{
	struct state origin, next;
	struct step step = {};

	memcpy(&origin, values, state_size());
	for (; step.actor < actor_count(); step.actor++) {
		step.choices = 1;
		for (step.choice = 0; step.choice < step.choices; step.choice++) {
			next = origin;
			if (!take_step(&next, &step))
				break;
			graph_add_step(&next.unshared, step.actor, step.choice, step.events);
		}
	}
	if (growing_slots && !model.rounds && !model.client->once) {
		model.rounds = DEFAULT_ROUNDS;
		graph_stop();
	}
	if (step.too_coarse)
		graph_stop();
}

static bool has_failed(const u32 *values)
{
	return failed_thread((const struct state *)values) >= 0;
}

static bool actor_may_rest(const u32 *values, unsigned int actor)
{
	const struct state *state = (const struct state *)values;
	enum phase phase;

	if (actor >= model.threads)
		return !has_buffered(state, actor - model.threads);
	phase = points[state->points[actor]].progress.phase;
	return phase == ENDED || (phase == OUTSIDE && model.client->optional);
}

static size_t bytes(void)
{
	return steps_bytes() + threads_bytes();
}

void explore(void)
{
	const struct system system = {
		.width = state_size() / sizeof(u32),
		.actors = actor_count(),
		.queues_fairly = true, /* for the guard */
		.first_state = fill_first,
		.expand = expand,
		.has_failed = has_failed,
		.may_rest = actor_may_rest,
		.bytes = bytes,
	};

	do {
		threads_clear();
		steps_begin();
		graph_begin(&system);
	} while (graph_search(model.options.budget) == SEARCH_STOPPED);
}
