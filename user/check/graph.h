/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All reachable states and the steps between them. States are numbered in the
 * order of a breadth-first search, so a lower one is never further from the start.
 */
#ifndef SYNCDEMO_GRAPH_H
#define SYNCDEMO_GRAPH_H

#include "intern.h"
#include "step.h"

#define NO_STATE UINT32_MAX

struct edge {
	u32 to;
	uint16_t choice;
	uint8_t actor;
	uint8_t events;
};

enum search_end {
	SEARCH_COMPLETE,
	SEARCH_FAILED, /* in the last state, a thread has a DO_FAIL request */
	SEARCH_OUT_OF_STATES,
	SEARCH_OUT_OF_MEMORY,
};

struct graph {
	struct intern states;
	struct edge *edges;
	u32 *first_edges; /* of each state, and one more */
	u32 *parents;
	size_t edge_count, edges_capacity, first_edges_capacity, parents_capacity;
	u32 expanded; /* the states whose edges are known */
	enum search_end end;
};

extern struct graph graph;

/* A walk from the first state. From @loop_start on it repeats for ever. */
struct path {
	struct edge *edges;
	size_t length, capacity;
	size_t loop_start; /* SIZE_MAX if it does not */
};

/* NOLINTBEGIN(bugprone-macro-parentheses): it declares its first argument. */
#define for_each_edge(edge, state)                                             \
	for (const struct edge *edge = &graph.edges[graph.first_edges[state]]; \
	     edge != &graph.edges[graph.first_edges[(state) + 1]]; edge++)
/* NOLINTEND(bugprone-macro-parentheses) */

void explore(void);
size_t graph_bytes(void);
void graph_clear(void);

static inline const struct state *state_at(u32 state)
{
	return (const struct state *)(graph.states.values + (size_t)state * graph.states.width);
}

static inline const struct progress *progress_at(u32 state, unsigned int thread)
{
	return &points[state_at(state)->parts[thread]].progress;
}

/* Is @actor free to do nothing more? */
static inline bool may_rest(u32 state, unsigned int actor)
{
	if (actor >= model.threads)
		return !state_at(state)->parts[actor];
	return progress_at(state, actor)->phase == ENDED ||
	       (progress_at(state, actor)->phase == OUTSIDE && model.client->optional);
}

/* The thread that has failed in @state, or -1. */
int failed_thread(const struct state *state);

/* A shortest one. */
struct path path_to(u32 state);
void path_append(struct path *path, const struct edge *edge);

static inline u32 path_end(const struct path *path)
{
	return path->length ? path->edges[path->length - 1].to : 0;
}

/**
 * struct quest - a search for a shortest continuation of a path
 * @may_take: says which edges it may follow
 * @is_goal: says which of those ends it
 * @actor: for those two
 * @other: likewise
 * @data: likewise
 */
struct quest {
	bool (*may_take)(const struct quest *quest, u32 from, const struct edge *edge);
	bool (*is_goal)(const struct quest *quest, u32 from, const struct edge *edge);
	unsigned int actor;
	unsigned int other;
	const void *data;
};

/*
 * Searches from the @count states of @starts, and appends what it finds. If @path
 * is empty, the way to the start that was used comes first.
 */
bool path_extend(struct path *path, const u32 *starts, size_t count, const struct quest *quest);

#endif /* SYNCDEMO_GRAPH_H */
