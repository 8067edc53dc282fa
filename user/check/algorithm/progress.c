// SPDX-License-Identifier: GPL-2.0
/*
 * Liveness. It fails if the threads can go round a fair cycle for ever without the good
 * thing happening. To give up is a spurious step: threads that keep giving up are not
 * being kept out.
 */
#include "analysis.h"

static bool somebody_is_busy(const struct region *region, u32 state)
{
	for (unsigned int thread = 0; thread < model.threads; thread++)
		if (!may_rest(state, thread))
			return true;
	return false;
}

/* Some thread is busy, and none ever gets through. */
bool find_standstill(struct path *path)
{
	struct region region = { .has_state = somebody_is_busy, .barred = EVENT_PROGRESS };

	return find_cycle(path, &region, model.options.fairness);
}

static bool is_busy(const struct region *region, u32 state)
{
	return !may_rest(state, region->actor);
}

bool keeps_out(const struct region *region, u32 from, const struct edge *edge)
{
	return edge->actor != region->actor || !(edge->events & EVENT_PROGRESS);
}

bool find_starvation(struct path *path, unsigned int thread)
{
	struct region region = { is_busy, keeps_out, .actor = thread };

	return find_cycle(path, &region, model.options.fairness);
}

static bool is_calling(const struct region *region, u32 state)
{
	return progress_at(state, region->actor)->calling;
}

static bool is_own(const struct region *region, u32 from, const struct edge *edge)
{
	return edge->actor == region->actor;
}

/* Left to itself, @thread loops in an operation where no signal could reach it. */
bool find_bare_loop(struct path *path, unsigned int thread)
{
	struct region region = { is_calling, is_own, EVENT_BREATHED | EVENT_SPURIOUS, thread,
				 NULL };

	return find_cycle(path, &region, FAIRNESS_NONE);
}
