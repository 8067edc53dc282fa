// SPDX-License-Identifier: GPL-2.0
/*
 * From a path to a counterexample, by running the real code along it.
 */
#include <stdlib.h>

#include "findings.h"
#include "names.h"

static struct counterexample *story;
static size_t current_step;
static bool looping;

/* A thread says which call comes next at the end of a step. It is shown when the call begins. */
static struct request calls_ahead[MODEL_MAX_THREADS];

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
		return xasprintf("%s", deed->answer	   ? "gives up" :
				       site && *site->text ? "must wait" :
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

static void add_line(struct line *line, unsigned int thread, const struct site *site, char *text)
{
	char *path = site && site->file ? source_path(site->file) : NULL;

	line->step = current_step;
	line->thread = thread;
	line->repeats = looping;
	line->text = text;
	line->file = path;
	line->line = path ? site->line : 0;
	counterexample_add_line(story, line);
	free(path);
	free(text);
}

static void begin_call(unsigned int thread)
{
	struct request *call = &calls_ahead[thread];
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	const void *object = (const void *)(uintptr_t)((u64)call->extra << 32 | call->operand);

	if (call->site)
		add_line(&(struct line){ .action = "say" }, thread, call->site,
			 model.client->describe_call(call->site, object, call->peer));
	call->site = NULL;
}

static void witness(const struct step *step, const struct deed *deed)
{
	const struct request *request = deed->point ? &deed->point->request : NULL;
	const struct site *site = request ? request->site : NULL;
	unsigned int thread = step->actor % model.threads;
	struct line line = {
		.action = request ? action_names[request->action] : "flush",
		.before = deed->access.before,
		.value = deed->access.after,
		.buffered = deed->access.buffered,
		.stale = deed->access.stale,
		.remark = deed->access.remark,
	};
	char *variable = NULL;

	if (request && (request->action <= DO_WORK || is_shown(deed)))
		begin_call(thread);
	if (request && request->action == DO_SAY && (request->operand || request->extra)) {
		calls_ahead[thread] = *request;
		return;
	}
	if (!is_shown(deed))
		return;
	if (!request || request->action <= DO_CAS)
		variable = slot_name(deed->access.slot, site);
	line.variable = variable;
	/* A problem's reader does not need to know where in an object it waits. */
	if (request && model.client->terse && deed->point->progress.calling)
		site = NULL;
	add_line(&line, thread, site, describe(deed, variable));
	free(variable);
}

static u64 threads_about_to_call(void)
{
	u64 threads = 0;

	for (unsigned int thread = 0; thread < model.threads; thread++)
		threads |= calls_ahead[thread].site ? actor_bit(thread) : 0;
	return threads;
}

static void begin_calls(u64 threads)
{
	for (; threads; threads &= threads - 1)
		begin_call(__builtin_ctzll(threads));
}

static void tell_step(struct state *state, const struct edge *edge)
{
	struct step step = { edge->actor, edge->choice, .witness = witness };

	if (!take_step(state, &step) ||
	    (failed_thread(state) < 0 && (step.events ^ edge->events) & EVENT_PROGRESS))
		fail("step %zu does not repeat itself, so the code depends on something besides its words",
		     current_step + 1);
}

/*
 * A thread's first try at an object may be the same state as its later ones. A loop through
 * that state must still show the call in each lap or in none: so @early threads begin theirs
 * before the loop. Gives the threads that should have.
 */
static u64 tell_path(const struct path *path, u64 early)
{
	u64 about_to_call = 0;
	struct state state;

	for (unsigned int thread = 0; thread < model.threads; thread++)
		counterexample_add_thread(story, thread_name(thread));
	memset(calls_ahead, 0, sizeof(calls_ahead));
	current_step = SIZE_MAX;
	looping = false;
	first_state(&state, witness);
	for (current_step = 0; current_step < path->length && failed_thread(&state) < 0;
	     current_step++) {
		if (current_step == path->loop_start) {
			begin_calls(early);
			about_to_call = threads_about_to_call();
			looping = true;
		}
		tell_step(&state, &path->edges[current_step]);
	}
	if (failed_thread(&state) >= 0) {
		/* A call that is refused takes no step. */
		begin_call(failed_thread(&state));
		return 0;
	}
	if (looping)
		begin_calls(threads_about_to_call() & ~about_to_call);
	return about_to_call & ~threads_about_to_call();
}

void tell_story(struct counterexample *counterexample, const struct path *path)
{
	u64 early;

	story = counterexample;
	early = tell_path(path, 0);
	if (early) {
		counterexample_free(story);
		tell_path(path, early);
	}
}
