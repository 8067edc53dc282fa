/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The strongly connected components of a part of the graph.
 */
#ifndef SYNCDEMO_COMPONENTS_H
#define SYNCDEMO_COMPONENTS_H

#include "graph.h"

/**
 * struct part - some of the graph
 * @includes: for each state, whether it is in
 * @barred: for each actor, the events that its edges may not have
 * @only_actor: if not -1, only this one's edges are in
 * @components: filled in: for each state that is in, its component's name
 * @visit: gets each component, after all those that it leads to
 * @data: for @visit
 */
struct part {
	bool *includes;
	uint8_t barred[2 * MODEL_MAX_THREADS];
	int only_actor;
	u32 *components;
	void (*visit)(struct part *part, const u32 *states, size_t count);
	void *data;
};

/* It has every edge and no state. */
struct part part_new(void (*visit)(struct part *part, const u32 *states, size_t count), void *data);
void part_free(struct part *part);
void visit_components(struct part *part);

static inline bool part_has(const struct part *part, const struct edge *edge)
{
	return part->includes[edge->to] && !(edge->events & part->barred[edge->actor]) &&
	       (part->only_actor < 0 || part->only_actor == edge->actor);
}

static inline bool is_inner(const struct part *part, u32 from, const struct edge *edge)
{
	return part_has(part, edge) && part->components[edge->to] == part->components[from];
}

#endif /* SYNCDEMO_COMPONENTS_H */
