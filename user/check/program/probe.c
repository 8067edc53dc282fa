// SPDX-License-Identifier: GPL-2.0
/*
 * A search by breadth never gets to the end of a long program, where a wrong total shows.
 * A few seeded runs do. They keep no states, and prove nothing if they find nothing.
 */
#include <stdlib.h>

#include "search.h"

#define PROBES 12
#define PROBING_WORK 240000

static u64 seed;

static unsigned int draw(unsigned int count)
{
	seed = seed * 6364136223846793005ULL + 1442695040888963407ULL;
	return (seed >> 33) % count;
}

/* Takes a step of @first, or of the next thread that can. A spurious one is taken as it comes. */
static bool take_any_step(unsigned int first, unsigned int choice)
{
	for (unsigned int i = 0, count = process->threads; i < count; i++) {
		run_step((first + i) % count, choice);
		if (step.end != STEP_BLOCKED)
			return true;
	}
	return false;
}

static void probe(unsigned int stickiness, u64 max_work, bool is_strict)
{
	struct finding finding = { .path.loop_start = NO_LOOP };
	unsigned int thread = 0;

	load_first_state();
	while (step_news.work < max_work) {
		thread = draw(stickiness) ? thread : draw(process->threads);
		if (!take_any_step(thread, is_strict || draw(8) ? 0 : draw(UINT16_MAX)) ||
		    history_news.spoiled || (is_strict && step.events & EVENT_SPURIOUS))
			break;
		thread = step.events & (EVENT_SPURIOUS | EVENT_POLLED) ? draw(process->threads) :
									 step.actor;
		path_append(&finding.path, &(struct edge){ .choice = step.choice,
							   .actor = step.actor,
							   .events = step.events });
		if (step.end == STEP_VIOLATES)
			finding.properties = step.properties;
		if (step.end != STEP_TAKEN)
			break;
	}
	if (finding.properties) {
		search.is_cut_short = true;
		add_finding(&finding);
	} else {
		free(finding.path.edges);
	}
}

/* The first may take half of the work, so that one at least goes deep. */
void probe_program(bool is_strict)
{
	u64 end = step_news.work + PROBING_WORK;

	seed = 1;
	for (unsigned int i = 0; i < PROBES && !search.finding_count && !history_news.spoiled; i++)
		probe(1U << i % 3 * 2,
		      step_news.work + (end > step_news.work ? end - step_news.work : 0) / 2,
		      is_strict);
	load_first_state();
}
