// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <time.h>

#include "analysis.h"
#include "judge.h"
#include "slots.h"

/* The table of worst_overtaking() doubles with each thread. */
#define MAX_THREADS_COUNTED 4

static struct path paths[PROPERTY_SLOTS];
static const char *source_name;

static _Noreturn void refuse(const struct path *path, unsigned int thread, const char *text)
{
	struct counterexample counterexample = {};

	complain("%s cannot be checked: %s %s.", source_name, thread_name(thread), text);
	if (path->length) {
		replay(&counterexample, path);
		fputc('\n', stderr);
		print_counterexample(stderr, &counterexample);
	}
	exit(EXIT_USAGE);
}

/* Keeps @path if it is the first that shows the violation, or the shortest so far. */
static void offer(struct result *result, unsigned int property, struct path *path, char *sentence)
{
	struct path *kept = &paths[__builtin_ctz(property)];
	struct ruling *ruling = ruling_on(result, property);

	if (ruling->sentence && kept->length <= path->length) {
		free(path->edges);
		free(sentence);
		return;
	}
	free(kept->edges);
	ruling_free(ruling);
	*kept = *path;
	*ruling = (struct ruling){ .verdict = VERDICT_VIOLATED, .sentence = sentence };
	replay(&ruling->counterexample, path);
}

static void judge_failure(struct result *result)
{
	int thread = failed_thread(state_at(graph.failed));
	struct request request = points[state_at(graph.failed)->points[thread]].request;
	struct path path = path_to(graph.failed);

	if (!request.operand)
		refuse(&path, thread, request.site->text);
	result->examined |= request.operand;
	result->fatal = request.operand;
	offer(result, request.operand, &path,
	      xasprintf("%s %s", thread_name(thread), request.site->text));
	result_doubt(result, result->examined, "the search stopped at the other violation");
}

static void judge_starvation(struct result *result)
{
	struct path path;

	for (unsigned int thread = 0; thread < model.threads; thread++)
		if (find_starvation(&path, thread))
			offer(result, SYNCDEMO_STARVATION_FREEDOM, &path,
			      xasprintf("%s tries for ever and never gets through, though it is given its share of steps",
					thread_name(thread)));
}

static void judge_order(struct result *result)
{
	struct path path;
	int worst = 0;

	for (unsigned int victim = 0; victim < model.threads; victim++)
		for (unsigned int other = 0; other < model.threads; other++)
			if (other != victim && find_overtaking(&path, victim, other))
				offer(result, SYNCDEMO_FIFO, &path,
				      xasprintf("%s begins when %s is already waiting, and gets through first",
						thread_name(other), thread_name(victim)));

	if (ruling_on(result, SYNCDEMO_FIFO)->sentence) {
		if (model.threads > MAX_THREADS_COUNTED)
			return;
		for (unsigned int victim = 0; victim < model.threads && worst != UNBOUNDED;
		     victim++) {
			int most = worst_overtaking(victim);

			worst = most == UNBOUNDED || most > worst ? most : worst;
		}
	}
	json_set_bool(result->extras, "overtaking_bounded", worst != UNBOUNDED);
	if (worst == UNBOUNDED) {
		result_note(result, "%-19s unbounded", "worst overtaking");
		return;
	}
	json_set_int(result->extras, "worst_overtaking", worst);
	result_note(result, "%-19s %d", "worst overtaking", worst);
}

static void judge_complete(struct result *result)
{
	struct path path;

	for (unsigned int thread = 0; thread < model.threads; thread++)
		if (find_bare_loop(&path, thread))
			refuse(&path, thread,
			       "loops without using the vocabulary to wait, so no signal could stop it in the kernel; wait with await(), and call retry() in every other loop");
	result_doubt(result, model.untested, "no thread comes to a statement that tests it");
	if (model.examined & SYNCDEMO_FIFO && model.client->optional)
		judge_order(result);

	if (model.rounds && !model.client->independent) {
		result_doubt(result,
			     model.examined & (SYNCDEMO_PROGRESS | SYNCDEMO_STARVATION_FREEDOM),
			     "these threads depend on each other, and their rounds are bounded");
		return;
	}
	if (find_standstill(&path)) {
		offer(result, SYNCDEMO_PROGRESS, &path, NULL);
		explain_standstill(ruling_on(result, SYNCDEMO_PROGRESS), &path);
	}
	if (model.examined & SYNCDEMO_STARVATION_FREEDOM)
		judge_starvation(result);
}

static void describe_bounds(struct result *result)
{
	const char *fairness = model.options.fairness == FAIRNESS_STRONG ? "strong" : "weak";
	bool timed = model.entry.traits & SYNCDEMO_TRAIT_TIMED;
	struct json_object *bounds = result->bounds;
	size_t size;
	FILE *scope = open_memstream(&result->scope, &size);

	if (!scope)
		fail("out of memory");
	result->setting = xasprintf("%u thread%s, %s memory, %s fairness%s", model.threads,
				    model.threads == 1 ? "" : "s", model.memory->name, fairness,
				    model.options.abandon ? ", any wait may be abandoned" : "");
	if (model.client->once)
		fputs("each thread runs once", scope);
	else if (model.rounds)
		fprintf(scope, "BOUNDED to %u round%s a thread", model.rounds,
			model.rounds == 1 ? "" : "s");
	else
		fputs("threads loop for ever", scope);
	fputs(timed ? "; assuming that a delay outlasts a store" : "", scope);
	fclose(scope);

	json_set_int(bounds, "threads", model.threads);
	json_set_text(bounds, "memory", model.memory->name);
	json_set_text(bounds, "fairness", fairness);
	json_set_bool(bounds, "abandon", model.options.abandon);
	json_set_bool(bounds, "timing_assumed", timed);
	json_set_int(bounds, "counter_range", model.counter_range);
	if (model.rounds || model.client->once)
		json_set_int(bounds, "rounds", model.client->once ? 1 : model.rounds);
	if (model.memory->bound.key)
		json_set_int(bounds, model.memory->bound.key, model.memory_bound);
}

void judge(struct result *result, const char *source)
{
	clock_t began = clock();
	u32 states, transitions;

	source_name = source;
	result_begin(result, model.entry.name, kind_name(model.entry.kind));
	result->examined = model.examined;
	result->claims = model.entry.claims;
	explore();
	if (graph.end == SEARCH_COMPLETE)
		judge_complete(result);
	else if (graph.end == SEARCH_FAILED)
		judge_failure(result);
	else
		result_doubt(result, model.examined, graph_shortfall());
	result_doubt(result, model.entry.claims & ~model.examined,
		     "the checker does not examine it for this kind of object, or with these --units");
	result->seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
	result->complete = graph.end == SEARCH_COMPLETE;
	result->states = graph.states.count;
	result->transitions = graph.edge_count;
	result->bytes = graph_bytes();
	describe_bounds(result);
	if (count_outline(&states, &transitions)) {
		struct json_object *outline = json_set_object(result->extras, "outline");

		json_set_int(outline, "states", states);
		json_set_int(outline, "transitions", transitions);
	}
	if (model.client->report)
		model.client->report(result);
	if (model.options.draws)
		print_outline_dot(paths);
	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++)
		free(paths[bit].edges);
	memset(paths, 0, sizeof(paths));
	graph_clear();
	slots_clear();
}
