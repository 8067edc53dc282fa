// SPDX-License-Identifier: GPL-2.0
/*
 * From a path to a counterexample, by running the real code along it.
 */
#include <stdlib.h>

#include "judge.h"
#include "slots.h"

static struct counterexample *story;
static size_t current_step;
static bool looping;

static const char *const action_names[] = {
	[DO_LOAD] = "load",	    [DO_STORE] = "store",   [DO_EXCHANGE] = "exchange",
	[DO_ADD] = "add",	    [DO_CAS] = "cas",	    [DO_ENTER] = "guard-enter",
	[DO_DELAY] = "delay",	    [DO_WORK] = "work",	    [DO_FENCE] = "fence",
	[DO_LEAVE] = "guard-leave", [DO_CHOOSE] = "choose", [DO_WAIT] = "wait",
	[DO_SAY] = "say",	    [DO_FAIL] = NULL,
};

static char *describe(const struct deed *deed, const char *name)
{
	const struct access *access = &deed->access;
	const struct site *site;

	if (!deed->point)
		return xasprintf("(%s = %u reaches memory)", name, access->after);
	site = deed->point->request.site;
	switch (deed->point->request.action) {
	case DO_LOAD:
		return xasprintf("reads %s: %u", name, access->before);
	case DO_STORE:
		return xasprintf("%s = %u%s", name, access->after,
				 access->buffered ? " (buffered)" : "");
	case DO_CAS:
		if (!deed->answer)
			return xasprintf("finds %s is %u, not %u", name, access->before,
					 access->extra);
		/* fallthrough */
	case DO_EXCHANGE:
	case DO_ADD:
		return xasprintf("%s: %u -> %u", name, access->before, access->after);
	case DO_ENTER:
		return xasprintf("enters the guard");
	case DO_LEAVE:
		return xasprintf("leaves the guard");
	case DO_DELAY:
		return xasprintf("delays");
	case DO_FENCE:
		return xasprintf("passes a fence");
	case DO_CHOOSE:
		return xasprintf("%s: %u", site->text, deed->answer);
	case DO_WAIT:
		return xasprintf("%s", deed->answer	 ? "gives up" :
				       *site->text ? "must wait" :
							   "goes round again");
	default:
		return xasprintf("%s", site->text);
	}
}

static bool is_shown(const struct deed *deed)
{
	const struct point *point = deed->point;

	if (!point)
		return !model.client->terse || slots[deed->access.slot].exposed;
	if (!action_names[point->request.action] || !point->request.site)
		return false;
	return !model.client->terse || !point->progress.calling || point->request.action == DO_WAIT;
}

static void add_line(const struct step *step, const struct deed *deed)
{
	const struct request *request = deed->point ? &deed->point->request : NULL;
	struct line line = {
		.step = current_step,
		.thread = step->actor % model.threads,
		.repeats = looping,
		.action = request ? action_names[request->action] : "flush",
		.before = deed->access.before,
		.value = deed->access.after,
		.buffered = deed->access.buffered,
		.stale = deed->access.stale,
		.remark = deed->access.remark,
	};
	char *variable = NULL, *text;

	if (!is_shown(deed))
		return;
	if (!request || request->action <= DO_CAS)
		variable = slot_name(deed->access.slot, request ? request->site : NULL);
	text = describe(deed, variable);
	/* A problem's reader does not need to know where in an object it waits. */
	if (request && !(model.client->terse && deed->point->progress.calling)) {
		line.file = request->site->file;
		line.line = request->site->line;
	}
	line.variable = variable;
	line.text = text;
	counterexample_add_line(story, &line);
	free(variable);
	free(text);
}

void replay(struct counterexample *counterexample, const struct path *path)
{
	struct state state;

	story = counterexample;
	for (unsigned int thread = 0; thread < model.threads; thread++)
		counterexample_add_thread(story, thread_name(thread));
	current_step = SIZE_MAX;
	looping = false;
	first_state(&state, add_line);
	for (current_step = 0; current_step < path->length; current_step++) {
		const struct edge *edge = &path->edges[current_step];
		struct step step = { .actor = edge->actor,
				     .choice = edge->choice,
				     .witness = add_line };

		looping = current_step >= path->loop_start;
		/* A misuse is known from other paths, so it need not come about on this one. */
		if (!take_step(&state, &step) ||
		    (memcmp(&state, state_at(edge->to), state_size()) != 0 &&
		     failed_thread(&state) < 0))
			fail("step %zu does not repeat itself, so the code depends on something besides its words",
			     current_step + 1);
	}
}
