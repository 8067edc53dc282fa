/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The model as a system for the engine.
 */
#ifndef SYNCDEMO_SEARCH_H
#define SYNCDEMO_SEARCH_H

#include "step.h"

void explore(void);

static inline const struct state *state_at(u32 state)
{
	return (const struct state *)graph_state(state);
}

static inline const struct progress *progress_at(u32 state, unsigned int thread)
{
	return &points[state_at(state)->points[thread]].progress;
}

#endif /* SYNCDEMO_SEARCH_H */
