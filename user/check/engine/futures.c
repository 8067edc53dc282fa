// SPDX-License-Identifier: GPL-2.0
/*
 * The states of a component have one future, which takes in that of each component
 * that it leads to.
 */
#include "liveness.h"

struct outlook {
	bool (*counts)(u32 from, const struct edge *edge);
	u64 beyond;
	u64 *futures;
};

static void look_ahead(struct part *part, const u32 *states, size_t count)
{
	const struct outlook *outlook = part->data;
	u64 future = 0;

	for (size_t i = 0; i < count; i++) {
		if (graph.open[states[i]])
			future |= outlook->beyond;
		for_each_edge(edge, states[i]) {
			if (edge->events & EVENT_SPURIOUS)
				continue;
			future |= outlook->futures[edge->to];
			if (!(future & actor_bit(edge->actor)) && outlook->counts(states[i], edge))
				future |= actor_bit(edge->actor);
		}
	}
	for (size_t i = 0; i < count; i++)
		outlook->futures[states[i]] = future;
}

u64 *find_futures(bool (*counts)(u32 from, const struct edge *edge), u64 beyond)
{
	struct outlook outlook = { counts, beyond, xcalloc(graph.states.count, sizeof(u64)) };
	struct part part = part_new(&(struct region){ .barred = EVENT_SPURIOUS }, look_ahead,
				    &outlook);

	visit_components(&part);
	part_free(&part);
	return outlook.futures;
}
