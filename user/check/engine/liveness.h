/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What can go on for ever, and what can never happen again. Whatever these find in a
 * graph that is not complete holds of the complete one too.
 */
#ifndef SYNCDEMO_LIVENESS_H
#define SYNCDEMO_LIVENESS_H

#include "components.h"
#include "path.h"

enum fairness {
	/* Each actor takes steps, unless at some state of the cycle it may rest or is blocked. */
	FAIRNESS_WEAK,
	/* Also, one that again and again could get to another state, does. */
	FAIRNESS_STRONG,
	/* Any cycle will do, even with spurious steps. */
	FAIRNESS_NONE,
};

/*
 * cycles.c. Looks for a fair way to stay in @region for ever, and gives a shortest path
 * to it with the loop. A state in which every actor rests or is blocked is such a way,
 * with an empty loop, so keep a proper end out of @region.
 */
bool find_cycle(struct path *path, const struct region *region, enum fairness fairness);

/*
 * futures.c. For each state, an actor_bit() for each actor that can still come to take
 * a step that @counts, with no spurious step by anybody on the way. At an open state,
 * the actors of @beyond are taken to be able to: pass ~0 to be sure of the others.
 * free() it.
 */
u64 *find_futures(bool (*counts)(u32 from, const struct edge *edge), u64 beyond);

#endif /* SYNCDEMO_LIVENESS_H */
