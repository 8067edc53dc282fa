// SPDX-License-Identifier: GPL-2.0
/*
 * A counterexample, as a person reads it: what each thread did, line by line.
 */
#include <stdlib.h>

#include "judge.h"
#include "memory.h"

#define MIN_COLUMN_WIDTH 24

struct line {
	size_t step;
	unsigned int thread;
	const struct site *site;
	const char *action;
	char *variable; /* or NULL */
	struct deed deed;
	char *text;
};

static struct line *lines;
static size_t line_count, lines_capacity, current_step;

static const char *const action_names[] = {
	[DO_LOAD] = "load",	    [DO_STORE] = "store",   [DO_EXCHANGE] = "exchange",
	[DO_ADD] = "add",	    [DO_CAS] = "cas",	    [DO_ENTER] = "guard-enter",
	[DO_DELAY] = "delay",	    [DO_WORK] = "work",	    [DO_FENCE] = "fence",
	[DO_LEAVE] = "guard-leave", [DO_CHOOSE] = "choose", [DO_WAIT] = "wait",
	[DO_SAY] = "say",	    [DO_FAIL] = NULL,
};

static char *describe(const struct line *line)
{
	const struct deed *deed = &line->deed;
	const char *name = line->variable;

	if (!line->site)
		return xasprintf("(%s = %u reaches memory)", name, deed->after);
	switch (deed->point->request.action) {
	case DO_LOAD:
		return xasprintf("reads %s: %u", name, deed->before);
	case DO_STORE:
		return xasprintf("%s = %u%s", name, deed->after,
				 deed->buffered ? " (buffered)" : "");
	case DO_CAS:
		if (!deed->answer)
			return xasprintf("finds %s is %u, not %u", name, deed->before,
					 deed->point->request.extra);
		/* fallthrough */
	case DO_EXCHANGE:
	case DO_ADD:
		return xasprintf("%s: %u -> %u", name, deed->before, deed->after);
	case DO_ENTER:
		return xasprintf("enters the guard");
	case DO_LEAVE:
		return xasprintf("leaves the guard");
	case DO_DELAY:
		return xasprintf("delays");
	case DO_FENCE:
		return xasprintf("passes a fence");
	case DO_CHOOSE:
		return xasprintf("%s: %u", line->site->text, deed->answer);
	case DO_WAIT:
		return xasprintf("%s", deed->answer	 ? "gives up" :
				       *line->site->text ? "must wait" :
							   "goes round again");
	default:
		return xasprintf("%s", line->site->text);
	}
}

static bool is_shown(const struct deed *deed)
{
	const struct point *point = deed->point;

	if (!point)
		return !model.client->terse || slots[deed->slot].exposed;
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
		.site = request ? request->site : NULL,
		.action = request ? action_names[request->action] : "flush",
		.deed = *deed,
	};

	if (!is_shown(deed))
		return;
	if (!request || request->action <= DO_CAS)
		line.variable = slot_name(deed->slot, line.site);
	line.text = describe(&line);
	/* A problem's reader does not need to know where in an object it waits. */
	if (request && model.client->terse && deed->point->progress.calling)
		line.site = NULL;
	lines = grow(lines, &lines_capacity, line_count + 1, sizeof(line));
	lines[line_count++] = line;
}

static void replay(const struct path *path)
{
	size_t size = graph.states.width * sizeof(u32);
	struct state state;

	current_step = SIZE_MAX; /* It is shown as step 0. */
	first_state(&state, add_line);
	for (current_step = 0; current_step < path->length; current_step++) {
		const struct edge *edge = &path->edges[current_step];
		struct step step = { .actor = edge->actor,
				     .choice = edge->choice,
				     .witness = add_line };

		/* A misuse is known from other paths, so it need not come about on this one. */
		if (!take_step(&state, &step) ||
		    (memcmp(&state, state_at(edge->to), size) != 0 && failed_thread(&state) < 0))
			fail("step %zu does not repeat itself, so the code depends on something besides its words",
			     current_step + 1);
	}
}

static void clear_lines(void)
{
	while (line_count--) {
		free(lines[line_count].variable);
		free(lines[line_count].text);
	}
	line_count = 0;
}

static bool has_place(const struct line *line)
{
	return line->site && line->site->file;
}

static char *cell_text(const struct line *line)
{
	if (!has_place(line))
		return xasprintf("%s", line->text);
	return xasprintf("%s  [%s:%u]", line->text, basename(line->site->file), line->site->line);
}

static void measure_columns(int starts[MODEL_MAX_THREADS + 1])
{
	for (unsigned int thread = 0; thread < model.threads; thread++) {
		int width = MIN_COLUMN_WIDTH;

		/* With many threads the columns overlap: only one speaks on each line. */
		for (size_t i = 0; i < line_count && model.threads <= 3; i++) {
			char *text = cell_text(&lines[i]);

			if (lines[i].thread == thread && (int)strlen(text) + 2 > width)
				width = (int)strlen(text) + 2;
			free(text);
		}
		starts[thread + 1] = starts[thread] + width;
	}
}

void print_trace(FILE *out, const struct path *path)
{
	int starts[MODEL_MAX_THREADS + 1] = {};
	bool looping = false;

	replay(path);
	measure_columns(starts);
	fputs("  step   ", out);
	for (unsigned int thread = 0; thread < model.threads; thread++)
		fprintf(out, "%-*s",
			thread + 1 < model.threads ? starts[thread + 1] - starts[thread] : 0,
			thread_name(thread));
	fputc('\n', out);

	for (size_t i = 0; i < line_count; i++) {
		const struct line *line = &lines[i];
		char *text = cell_text(line);

		if (!looping && line->step >= path->loop_start && line->step != SIZE_MAX) {
			looping = true;
			fputs("       +- from here on, this repeats for ever\n", out);
		}
		if (line->step != SIZE_MAX && (!i || line->step != line[-1].step))
			fprintf(out, "  %4zu", line->step + 1);
		else
			fputs("      ", out);
		fprintf(out, " %c %*s", looping ? '|' : ' ', starts[line->thread], "");
		put_printable(out, text);
		fputc('\n', out);
		free(text);
	}
	clear_lines();
}

void trace_to_json(struct json_object *json, const struct path *path)
{
	struct json_object *names = json_set_array(json, "threads");
	struct json_object *steps = json_set_array(json, "steps");
	bool looping = false;

	for (unsigned int thread = 0; thread < model.threads; thread++)
		json_object_array_add(names, json_new_text(thread_name(thread)));
	replay(path);
	for (size_t i = 0; i < line_count; i++) {
		struct json_object *step = json_append_object(steps);
		const struct line *line = &lines[i];

		if (!looping && line->step >= path->loop_start && line->step != SIZE_MAX) {
			looping = true;
			json_set_int(json, "loop_start", (int64_t)i);
		}
		json_set_int(step, "step", (int64_t)(line->step + 1));
		json_set_int(step, "thread", line->thread);
		json_set_text(step, "action", line->action);
		json_set_text(step, "text", line->text);
		if (has_place(line)) {
			json_set_text(step, "file", basename(line->site->file));
			json_set_int(step, "line", line->site->line);
		}
		if (line->variable) {
			json_set_text(step, "variable", line->variable);
			json_set_int(step, "before", line->deed.before);
			json_set_int(step, "value", line->deed.after);
			json_set_bool(step, "buffered", line->deed.buffered);
		}
	}
	clear_lines();
}
