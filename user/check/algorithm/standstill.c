// SPDX-License-Identifier: GPL-2.0
/*
 * Names a failure of progress, from the loop that shows it.
 */
#include "judge.h"

static bool loop_changes_memory(const struct path *path)
{
	for (size_t i = path->loop_start; i < path->length; i++)
		if (memory_of(state_at(path->edges[i].to))->id !=
		    memory_of(state_at(path_end(path)))->id)
			return true;
	return false;
}

/* The thread that holds the lock that @thread waits for, or -1. */
static int waited_for(u32 state, unsigned int thread)
{
	unsigned int object = progress_at(state, thread)->calling;

	if (!object || model.objects[object - 1].object.algorithm->kind == SYNCDEMO_KIND_SEMAPHORE)
		return -1;
	for (unsigned int other = 0; other < model.threads; other++)
		if (other != thread &&
		    standing_at(state_at(state)->points[other], object - 1)->holds)
			return (int)other;
	return -1;
}

/* The length of a cycle of threads that each wait for the next, or 0. */
static unsigned int cycle_length(u32 state)
{
	for (unsigned int first = 0; first < model.threads; first++) {
		int at = waited_for(state, first);

		for (unsigned int length = 1; at >= 0 && length <= model.threads; length++) {
			if (at == (int)first)
				return length;
			at = waited_for(state, at);
		}
	}
	return 0;
}

static void put_waits(FILE *out, u32 state)
{
	const char *before = ": ";

	if (cycle_length(state))
		fprintf(out, ", in a cycle of %u", cycle_length(state));
	for (unsigned int thread = 0; thread < model.threads; thread++) {
		unsigned int object = progress_at(state, thread)->calling;
		int holder = waited_for(state, thread);

		if (!object || may_rest(state, thread))
			continue;
		fprintf(out, "%s%s waits for %s", before, thread_name(thread),
			model.objects[object - 1].label);
		if (holder >= 0)
			fprintf(out, ", which %s holds", thread_name(holder));
		before = "; ";
	}
}

void explain_standstill(struct ruling *ruling, const struct path *path)
{
	u32 state = path_end(path);
	unsigned int busy = 0, last_busy = 0;
	size_t size;
	FILE *out = open_memstream(&ruling->sentence, &size);

	if (!out)
		fail("out of memory");
	for (unsigned int thread = 0; thread < model.threads; thread++) {
		if (!may_rest(state, thread)) {
			busy++;
			last_busy = thread;
		}
	}

	ruling->verdict = VERDICT_VIOLATED;
	if (busy == 1 && model.threads > 1 && model.client->optional && !model.client->terse) {
		ruling->failure = "unnecessary delay";
		fprintf(out,
			"unnecessary delay: %s is kept out for ever, though nobody else wants in",
			thread_name(last_busy));
	} else if (loop_changes_memory(path)) {
		ruling->failure = "livelock";
		fputs("livelock: the threads keep writing, and none ever gets through", out);
	} else {
		ruling->failure = "deadlock";
		fputs("deadlock: each busy thread waits for a change that no thread will make",
		      out);
		if (model.client->terse)
			put_waits(out, state);
	}
	fclose(out);
}
