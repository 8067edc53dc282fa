/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The model as a system for the engine, and how far to search it.
 */
#ifndef SYNCDEMO_SEARCH_H
#define SYNCDEMO_SEARCH_H

#include "growth.h"
#include "step.h"

/* What a search that will never end is given, unless --max-states says otherwise. */
#define ENDLESS_STATES 250000

/**
 * struct search - how one has ended, beside graph.end
 * @growth: what kept it from its end, if anything
 * @turns: if it is not complete, every run of so many turns is in the graph; or -1.
 *	A wait that is given up counts as one.
 * @distances: then, for each state, the fewest turns that lead to it
 */
struct search {
	struct growth growth;
	long turns;
	u32 *distances;
};

/* Whether lone loads are merged. Searches whose steps are compared must do alike. */
enum merging {
	MERGE_IF_LARGE,
	MERGE_ALWAYS,
	MERGE_AS_BEFORE,
};

/* Searches the model as it is set, and leaves the graph. It is good until the next. */
const struct search *explore(enum merging merging);

/* Forgets all points and states, which depend on how the model is set. */
void forget_states(void);

/*
 * walk.c. Runs with a seeded choice of steps. Gives true, and a path, if one fails or
 * comes to a standstill. The edges of the path lead to no states of the graph.
 */
bool walk_at_random(struct path *path, size_t steps);

static inline const struct state *state_at(u32 state)
{
	return (const struct state *)graph_state(state);
}

static inline const struct status *status_at(u32 state, unsigned int thread)
{
	return &points[state_at(state)->points[thread]].status;
}

#endif /* SYNCDEMO_SEARCH_H */
