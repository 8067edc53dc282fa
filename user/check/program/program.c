// SPDX-License-Identifier: GPL-2.0
/*
 * From searches to verdicts. A bound that was reached is raised while the budget lasts.
 */
#include <stdlib.h>
#include <time.h>

#include "compile/compile.h"
#include "process/image.h"
#include "process/output.h"
#include "program.h"
#include "replay.h"

#define SAFETY \
	(PROPERTY_ASSERTIONS | PROPERTY_RACE_FREEDOM | PROPERTY_MEMORY_SAFETY | PROPERTY_API_USE)
#define CLAIMS (SAFETY | SYNCDEMO_PROGRESS)

/* In steps of an ordinary size, so that results repeat. */
#define DEFAULT_WORK 4000000
#define RAISING_WORK 300000
#define SIMPLIFYING_WORK 100000
#define STARVATION_WORK 3000000

#define FIRST_AGE 2
#define FIRST_CLOCK_MOVES 8
#define LAST_CLOCK_MOVES 512
#define FIRST_SLICE 1024
#define MAX_OUTPUTS_PRINTED 100

static const struct check_options *options;
static struct search_setup setup;

bool is_program(const char *path)
{
	return source_kind_of(path) == SOURCE_PROGRAM;
}

bool load_program(const char *path, const struct check_options *given)
{
	enum source_kind kind = source_kind_of(path);
	bool is_sure = kind == SOURCE_PROGRAM || given->program.is_asked_for;
	int fd;

	if (kind == SOURCE_DESCRIPTOR || (!is_sure && !CAN_CROSS))
		return false;
	if (!CAN_CROSS)
		fail("programs can be checked only on x86-64 and arm64");
	fd = compile_program(path, given, !is_sure);
	if (fd < 0)
		return false;
	space_reserve();
	image_load(fd);
	return true;
}

static bool imports_any(const char *const names[])
{
	for (; *names; names++)
		if (image_imports(*names))
			return true;
	return false;
}

static const char *memory_name(void)
{
	return options->memory ? options->memory->name : "c11";
}

static void set_rules(void)
{
	static const char *const tries[] = { "pthread_mutex_trylock",
					     "pthread_mutex_timedlock",
					     "pthread_mutex_clocklock",
					     "pthread_spin_trylock",
					     "pthread_rwlock_tryrdlock",
					     "pthread_rwlock_trywrlock",
					     "pthread_rwlock_timedrdlock",
					     "pthread_rwlock_timedwrlock",
					     "pthread_rwlock_clockrdlock",
					     "pthread_rwlock_clockwrlock",
					     "mtx_trylock",
					     "mtx_timedlock",
					     "sem_trywait",
					     "sem_timedwait",
					     "sem_clockwait",
					     "sem_getvalue",
					     NULL };

	step_rules = (struct step_rules){
		.merges = options->reductions & REDUCE_STEPS,
		.volatile_is_atomic = options->program.volatile_is_atomic,
		.keeps_output = options->program.lists_outputs,
		.has_tries = imports_any(tries),
		.has_robust_mutexes = image_imports("pthread_mutexattr_setrobust"),
		.has_cancels = image_imports("pthread_cancel"),
		.slice = FIRST_SLICE,
		.clock_moves = FIRST_CLOCK_MOVES,
		.argument_count = options->program.argument_count,
		.arguments = options->program.arguments,
	};
	setup = (struct search_setup){
		.history = { .rules = !strcmp(memory_name(), "c11") ? RULES_C11 :
				      !strcmp(memory_name(), "tso") ? RULES_TSO :
								      RULES_SC,
			     .age = FIRST_AGE,
			     .fences = image_imports("__tsan_atomic_thread_fence") },
		.watches = true,
		.gives_up_soon = !options->states_given,
		.merges_ledgers = options->reductions & REDUCE_LOCALS,
		.max_work = options->states_given ? UINT64_MAX / 2 : DEFAULT_WORK,
		.budget = options->budget,
	};
}

static _Noreturn void refuse_program(const struct finding *finding)
{
	struct ruling ruling = {};

	replay_finding(&ruling, finding);
	fail("%s", ruling.sentence);
}

/* Takes the findings of the last search, in place of any that there are for their properties. */
static void take_findings(struct result *result, unsigned int properties)
{
	for (unsigned int i = search.finding_count; i--;) {
		const struct finding *finding = &search.findings[i];

		if (!finding->properties && properties == ~0U)
			refuse_program(finding);
		for (unsigned int rest = finding->properties & properties; rest; rest &= rest - 1) {
			struct ruling *ruling = ruling_on(result, rest);

			ruling_free(ruling);
			ruling->verdict = VERDICT_VIOLATED;
			result->examined |= rest & -rest;
			replay_finding(ruling, finding);
		}
	}
}

static char *say_too_large(void)
{
	struct path path;
	char *growth, *why;

	if (graph.end == SEARCH_INTERRUPTED)
		return xasprintf("%s", graph_shortfall());
	path = path_to(graph.states.count - 1);
	path.length -= path.length && !is_running(path_end(&path));
	growth = find_growth(&path);
	why = xasprintf(
		"%s; %s%s. Or allow more with --max-states",
		graph.end == SEARCH_STOPPED ? "there are too many states" : graph_shortfall(),
		growth ?: "check it with fewer threads or rounds: two or three find most bugs",
		growth ?
			": make its loop shorter, by an argument after -- or a macro with -D, or leave it out" :
			"");
	free(growth);
	free(path.edges);
	return why;
}

/* Why the last search proves nothing, or NULL. */
static char *say_doubt(void)
{
	if (search.finding_count && (!search.is_complete || search.is_cut_short))
		return xasprintf("the search stopped at another violation");
	if (history_news.overflow)
		return xasprintf("the program has too many %s; make its arrays smaller",
				 history_news.overflow);
	if (!search.is_complete)
		return say_too_large();
	if (step_news.limit)
		return xasprintf("%s; check it with less", step_news.limit);
	if (step_news.threads == 1 && search.can_end && !search.succeeds && !search.finding_count)
		return xasprintf(
			"the program exits with status %d before it starts a thread; give it its arguments after --",
			search.status);
	return NULL;
}

static void state_bounds(struct result *result)
{
	char bound[64];

	json_set_int(result->bounds, "threads", step_news.threads);
	json_set_text(result->bounds, "memory", memory_name());
	json_set_text(result->bounds, "fairness",
		      options->fairness == FAIRNESS_STRONG ? "strong" : "weak");
	json_set_text(result->bounds, "volatile",
		      step_rules.volatile_is_atomic ? "relaxed" : "plain");
	if (history_news.bound_reached) {
		snprintf(bound, sizeof(bound), "for loads that miss up to %u stores",
			 setup.history.age);
		result_bound(result, CLAIMS, bound);
		json_set_int(result->bounds, "stale_stores", setup.history.age);
	}
	if (step_news.clock_ran_out) {
		snprintf(bound, sizeof(bound), "while the clock moves on up to %u times",
			 step_rules.clock_moves);
		result_bound(result, CLAIMS, bound);
		json_set_int(result->bounds, "clock_moves", step_rules.clock_moves);
	}
	if (step_news.draws_numbers) {
		result_bound(result, CLAIMS, "for four values of each random number");
		json_set_int(result->bounds, "random_numbers", DRAWN_NUMBERS);
	}
	if (history_news.mixed_sizes && setup.history.rules != RULES_SC)
		result_bound(result, CLAIMS, "with overlapping atomics taken as one");
}

static int compare_texts(const void *a, const void *b)
{
	return strcmp(*(char *const *)a, *(char *const *)b);
}

static void list_outputs(struct result *result)
{
	struct json_object *list = json_set_array(result->extras, "outputs");
	u32 count = search.outputs.count;
	char **texts = xcalloc(count + 1, sizeof(*texts));

	for (u32 i = 0; i < count; i++)
		texts[i] = output_text(search.outputs.values[i]);
	qsort(texts, count, sizeof(*texts), compare_texts);
	result_note(result, "%-19s %u%s", "outputs", count, search.is_complete ? "" : " so far");
	for (u32 i = 0; i < count; i++) {
		struct json_object *text = json_new_text(texts[i]);

		if (i < MAX_OUTPUTS_PRINTED)
			result_note(result, "  %s",
				    json_object_to_json_string_ext(text,
								   JSON_C_TO_STRING_NOSLASHESCAPE));
		else if (i == MAX_OUTPUTS_PRINTED)
			result_note(result, "  ... --json has them all");
		json_object_array_add(list, text);
		free(texts[i]);
	}
	free(texts);
}

static const char *say_scope(void)
{
	if (search.can_end)
		return step_news.threads > 1 ? "the program can end" : "it starts no thread";
	if (!search.is_complete || search.finding_count || step_news.limit)
		return NULL;
	return step_news.assumes || step_news.clock_ran_out ? "no run that was followed ends" :
							      "the program runs for ever";
}

static void rule(struct result *result, const char *path)
{
	char *doubt;

	result_begin(result, basename(path), "program");
	result->setting = xasprintf("%s memory%s", memory_name(),
				    step_rules.volatile_is_atomic ? ", volatile as relaxed" : "");
	result->scope = say_scope() ? xasprintf("%s", say_scope()) : NULL;
	result->examined = CLAIMS;
	result->claims = CLAIMS;
	result->complete = search.is_complete;
	result->states = graph.states.count;
	result->transitions = graph.edge_count;
	result->bytes = graph_bytes();
	take_findings(result, ~0U);
	doubt = say_doubt();
	if (doubt)
		result_doubt(result, CLAIMS, doubt);
	free(doubt);
	if (progress_hangs_on_chance)
		result_doubt(
			result, SYNCDEMO_PROGRESS,
			"a loop may wait for a random number that is not among the four that are tried");
	if (step_news.clock_ran_out && !search.can_end)
		result_doubt(
			result, SYNCDEMO_PROGRESS,
			"the program keeps reading the clock, and no run ends while that is followed");
	state_bounds(result);
	if (search.status)
		result_note(result, "%-19s %d in some run, which is no violation", "exit status",
			    search.status);
	if (step_rules.keeps_output)
		list_outputs(result);
}

static void search_and_judge(void)
{
	search_program(&setup);
	progress_hangs_on_chance = false;
	if (!step_news.learned && !history_news.learned && !history_news.spoiled)
		judge_progress(false);
}

static bool raise_bounds(void)
{
	bool raises_age = history_news.bound_reached && setup.history.age < HISTORY_MAX_AGE;
	bool raises_moves = step_news.clock_ran_out && step_rules.clock_moves < LAST_CLOCK_MOVES;

	setup.history.age *= raises_age ? 2 : 1;
	step_rules.clock_moves *= raises_moves ? 4 : 1;
	return raises_age || raises_moves;
}

/* Leaves in "setup" the bounds of the last search that came to its end. */
static void search_within_bounds(struct result *result, const char *path)
{
	u64 last_work;

	search_and_judge();
	rule(result, path);
	last_work = step_news.work;
	if (!options->states_given && setup.max_work > 4 * last_work + RAISING_WORK)
		setup.max_work = 4 * last_work + RAISING_WORK;
	while (search.is_complete && !search.finding_count &&
	       step_news.work + last_work < setup.max_work) {
		struct search_setup before = setup;
		unsigned int clock_moves = step_rules.clock_moves;

		if (!raise_bounds())
			return;
		last_work = step_news.work;
		search_and_judge();
		last_work = step_news.work - last_work;
		if (!search.is_complete && !search.finding_count) {
			setup = before;
			step_rules.clock_moves = clock_moves;
			return;
		}
		result_free(result);
		rule(result, path);
	}
}

static bool needs_luck(void)
{
	for (unsigned int i = 0; i < search.finding_count; i++)
		for (size_t j = 0; j < search.findings[i].path.length; j++)
			if (search.findings[i].path.edges[j].events & EVENT_SPURIOUS)
				return true;
	return false;
}

/* A bug that needs no stale read or spurious wake-up is better shown without one. */
static void simplify(struct result *result)
{
	unsigned int violated = search.violated;

	setup.is_strict = true;
	setup.max_work = step_news.work + SIMPLIFYING_WORK;
	search_and_judge();
	take_findings(result, violated);
}

/* To see a thread passed over, the search must have the states in which a lock is held. */
static void look_for_starvation(struct result *result)
{
	const struct ruling *progress = ruling_on(result, SYNCDEMO_PROGRESS);
	struct ruling *ruling = ruling_on(result, SYNCDEMO_STARVATION_FREEDOM);

	result->examined |= SYNCDEMO_STARVATION_FREEDOM;
	step_rules.merges = false;
	setup.watches = false;
	setup.max_work = options->states_given ? UINT64_MAX : step_news.work + STARVATION_WORK;
	search_program(&setup);
	judge_progress(search.is_complete);
	if (search.is_complete && !search.finding_count)
		judge_starvation(options->fairness);
	take_findings(result, CLAIMS | SYNCDEMO_STARVATION_FREEDOM);
	if (search.violated & CLAIMS)
		result_doubt(result, SYNCDEMO_STARVATION_FREEDOM,
			     "the search stopped at another violation");
	else if (!search.is_complete)
		result_doubt(result, SYNCDEMO_STARVATION_FREEDOM,
			     "there are too many states; allow more with --max-states");
	else if (progress->bound && ruling->verdict == VERDICT_OK)
		result_bound(result, SYNCDEMO_STARVATION_FREEDOM, progress->bound);
}

static double cpu_seconds(void)
{
	return (double)clock() / CLOCKS_PER_SEC;
}

void check_program(struct result *result, const char *path, const struct check_options *given)
{
	double start = cpu_seconds();

	options = given;
	set_rules();
	faults_catch();
	search_within_bounds(result, path);
	if (needs_luck())
		simplify(result);
	else if (result_verdict(result) == VERDICT_OK && result->scope &&
		 !strcmp(result->scope, "the program runs for ever"))
		look_for_starvation(result);
	result->seconds = cpu_seconds() - start;
	graph_clear();
}
