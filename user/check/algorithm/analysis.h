/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Questions to the graph. They only read it, so several can be asked at once. Each
 * find_ function gives true, and a path, if it finds what it looks for.
 */
#ifndef SYNCDEMO_ANALYSIS_H
#define SYNCDEMO_ANALYSIS_H

#include "search.h"

/* The states that so many turns lead to. With no @distances it is the whole graph. */
struct horizon {
	const u32 *distances;
	u32 turns;
};

static const struct horizon whole_graph;

static inline bool is_within(const struct horizon *horizon, u32 state)
{
	return !horizon->distances || horizon->distances[state] <= horizon->turns;
}

/* progress.c */
bool keeps_out(const struct region *region, u32 from, const struct edge *edge);
bool find_standstill(struct path *path);
bool find_starvation(struct path *path, unsigned int thread, bool even_queued);

/* Some threads can never get on again, though others can. It sets @threads to them. */
bool find_stuck(struct path *path, u64 *threads);

/* Is there a state within @horizon from which the graph shows some thread no way on? */
bool may_be_stuck(const struct horizon *horizon);

/* waits.c */
bool may_have_bare_loop(void);
bool find_bare_loop(struct path *path, unsigned int thread);
bool find_restless_condition(struct path *path, unsigned int thread);

/* order.c */
#define UNBOUNDED UINT32_MAX
bool is_queued(u32 state, unsigned int thread);

/* Of all pairs for which find_overtaking() would find something. */
u64 overtaking_pairs(void);

static inline u64 pair_bit(unsigned int victim, unsigned int overtaker)
{
	return actor_bit(victim * MODEL_MAX_THREADS + overtaker);
}

bool find_overtaking(struct path *path, unsigned int victim, unsigned int overtaker);
u32 worst_overtaking(unsigned int victim, const struct horizon *horizon);

/*
 * The most that one attempt of @victim can be dragged out: its steps in the doorway, and
 * after that the times that it takes a step and is then overtaken. A thread that starves
 * has no such limit, and one that is merely not scheduled does not add to it.
 */
u32 longest_wait(unsigned int victim, const struct horizon *horizon);

#endif /* SYNCDEMO_ANALYSIS_H */
