// SPDX-License-Identifier: GPL-2.0
/*
 * Tarjan's algorithm, with its own stack in place of recursion.
 */
#include <stdlib.h>

#include "components.h"

struct frame {
	u32 state;
	u32 next_edge;
	u32 height; /* of the stack of open states when it joined, from 1 */
};

struct walk {
	struct part *part;
	u32 *lows; /* the lowest height that a state reaches; 0 if unseen, NO_STATE if done */
	u32 *open;
	size_t open_count, open_capacity;
	struct frame *frames;
	size_t depth, frames_capacity;
};

struct part part_new(const struct region *region,
		     void (*visit)(struct part *part, const u32 *states, size_t count), void *data)
{
	struct part part = {
		.region = *region,
		.includes = xcalloc(graph.states.count, sizeof(bool)),
		.components = new_table(graph.states.count, sizeof(u32)),
		.visit = visit,
		.data = data,
	};

	for (u32 state = 0; state < graph.states.count; state++)
		part.includes[state] = !region->has_state || region->has_state(region, state);
	return part;
}

void part_free(struct part *part)
{
	free(part->includes);
	free(part->components);
}

static void descend(struct walk *walk, u32 state)
{
	walk->open = grow(walk->open, &walk->open_capacity, walk->open_count + 1, sizeof(u32));
	walk->open[walk->open_count++] = state;
	walk->lows[state] = walk->open_count;
	walk->frames = grow(walk->frames, &walk->frames_capacity, walk->depth + 1,
			    sizeof(*walk->frames));
	walk->frames[walk->depth++] = (struct frame){ state, graph.first_edges[state],
						      walk->open_count };
}

static void ascend(struct walk *walk)
{
	const struct frame *frame = &walk->frames[--walk->depth];
	const u32 *members = &walk->open[frame->height - 1];
	size_t count = walk->open_count - (frame->height - 1);

	if (walk->lows[frame->state] != frame->height)
		return;
	for (size_t i = 0; i < count; i++) {
		walk->lows[members[i]] = NO_STATE;
		walk->part->components[members[i]] = frame->state;
	}
	walk->part->visit(walk->part, members, count);
	walk->open_count -= count;
}

static void advance(struct walk *walk)
{
	struct frame *frame = &walk->frames[walk->depth - 1];

	for (; frame->next_edge != graph.first_edges[frame->state + 1]; frame->next_edge++) {
		const struct edge *edge = &graph.edges[frame->next_edge];

		if (edge->to == frame->state || !part_has(walk->part, frame->state, edge))
			continue;
		if (!walk->lows[edge->to]) {
			descend(walk, edge->to); /* and look at this edge again afterwards */
			return;
		}
		if (walk->lows[edge->to] < walk->lows[frame->state])
			walk->lows[frame->state] = walk->lows[edge->to];
	}
	ascend(walk);
}

void visit_components(struct part *part)
{
	struct walk walk = { .part = part, .lows = new_table(graph.states.count, sizeof(u32)) };

	memset(part->components, 0xff, graph.states.count * sizeof(u32));
	for (u32 root = 0; root < graph.states.count; root++) {
		if (!part->includes[root] || walk.lows[root])
			continue;
		descend(&walk, root);
		while (walk.depth)
			advance(&walk);
	}
	free(walk.frames);
	free(walk.open);
	free(walk.lows);
}
