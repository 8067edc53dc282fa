// SPDX-License-Identifier: GPL-2.0
/*
 * syncdemo check. It is a program of its own because it has its own build of every
 * algorithm, under the same names as the command's.
 */
#include <getopt.h>
#include <stdlib.h>

#include "subject.h"
#include "common/inherited.h"
#include "common/stop.h"
#include "object/object.h"

enum format {
	FORMAT_TEXT,
	FORMAT_JSON,
	FORMAT_DOT
};

static const char help[] =
	"Usage: syncdemo check [NAME|FILE.c...] [OPTION...]\n\n"
	"Explores every interleaving of an algorithm or problem, and shows a shortest\n"
	"counterexample to each claim that fails. With no NAME it checks every correct algorithm.\n\n"
	"  --threads N       how many, up to 8 (default 2, and then 3)\n"
	"  --memory MODEL    sc (default), or tso: each thread has a store buffer\n"
	"  --fairness KIND   weak (default) or strong\n"
	"  --abandon         let any wait be given up, to check the withdrawal too\n"
	"  --rounds N        bound each thread's rounds (default: as many as the budget allows)\n"
	"  --units N         a semaphore's units, a channel's capacity or a problem's slots\n"
	"  --with NAME       for a problem: use this algorithm for objects of its kind\n"
	"  --max-states N    give up, as inconclusive, at so many states (default 50000000)\n"
	"  --max-memory MIB  or at so much memory (default: half of what there is)\n"
	"  --reduce WHAT     none, locals, steps or all (default: all, in a large search)\n"
	"  --json            print one JSON document\n"
	"  --dot             print a small state graph for Graphviz\n\n"
	"Examples:\n"
	"  syncdemo check peterson-nofence --memory tso\n"
	"  syncdemo check my_lock.c --threads 3 --abandon\n"
	"  syncdemo check polite --dot | dot -Tsvg >polite.svg\n";

static enum format format;

static const struct memory_model *parse_memory(const char *text)
{
	static const struct memory_model *const models[] = { &sc_memory, &tso_memory };
	const char *names[ARRAY_SIZE(models)];

	for (size_t i = 0; i < ARRAY_SIZE(models); i++)
		names[i] = models[i]->name;
	return models[parse_choice("--memory", text, names, ARRAY_SIZE(names))];
}

static void take_option(struct check_options *options, int option, char *argv[])
{
	static const char *const kinds[] = { "weak", "strong" };
	static const char *const reductions[] = { "none", "locals", "steps", "all" };

	switch (option) {
	case 't':
		options->threads = parse_number("--threads", optarg, 1, MEMORY_MAX_THREADS);
		break;
	case 'm':
		options->memory = parse_memory(optarg);
		break;
	case 'f':
		options->fairness = parse_choice("--fairness", optarg, kinds, ARRAY_SIZE(kinds));
		break;
	case 'a':
		options->abandon = true;
		break;
	case 'r':
		options->rounds = parse_number("--rounds", optarg, 1, 1000);
		break;
	case 'u':
		options->units = parse_number("--units", optarg, 1, 16);
		break;
	case 'w':
		options->with = optarg;
		break;
	case 'S':
		options->budget.states = parse_number("--max-states", optarg, 1, 1000000000);
		options->states_given = true;
		break;
	case 'M':
		options->budget.bytes = parse_number("--max-memory", optarg, 1, 1 << 20) << 20;
		break;
	case 'R':
		options->reductions = parse_choice("--reduce", optarg, reductions,
						   ARRAY_SIZE(reductions));
		options->reductions_given = true;
		break;
	case 'j':
		format = FORMAT_JSON;
		break;
	case 'd':
		format = FORMAT_DOT;
		break;
	case 'h':
		fputs(help, stdout);
		exit(finish_output(EXIT_OK));
	default:
		fail_option("check", option, argv);
	}
}

static struct check_options parse_options(int argc, char *argv[])
{
	static const struct option known[] = { { "threads", required_argument, NULL, 't' },
					       { "memory", required_argument, NULL, 'm' },
					       { "fairness", required_argument, NULL, 'f' },
					       { "abandon", no_argument, NULL, 'a' },
					       { "rounds", required_argument, NULL, 'r' },
					       { "units", required_argument, NULL, 'u' },
					       { "with", required_argument, NULL, 'w' },
					       { "max-states", required_argument, NULL, 'S' },
					       { "max-memory", required_argument, NULL, 'M' },
					       { "reduce", required_argument, NULL, 'R' },
					       { "json", no_argument, NULL, 'j' },
					       { "dot", no_argument, NULL, 'd' },
					       { "help", no_argument, NULL, 'h' },
					       {} };
	struct check_options options = {
		.budget = { .states = 50000000, .bytes = default_max_bytes() },
		.reductions = REDUCE_LOCALS | REDUCE_STEPS,
	};
	int option;

	opterr = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1)
		take_option(&options, option, argv);
	options.draws = format == FORMAT_DOT;
	return options;
}

static enum verdict check(const struct subject *subject, const struct check_options *options,
			  struct json_object *results, bool alone)
{
	struct result result;
	enum verdict verdict;

	check_subject(&result, subject, options);
	if (format == FORMAT_JSON)
		result_to_json(json_append_object(results), &result);
	else if (format == FORMAT_TEXT)
		print_result(&result, alone);
	fflush(stdout);

	verdict = result_verdict(&result);
	result_free(&result);
	return verdict;
}

int main(int argc, char *argv[])
{
	struct check_options options = parse_options(argc, argv);
	struct json_object *document = json_new_document("check");
	struct json_object *results = json_set_array(document, "results");
	enum verdict verdict = VERDICT_OK;
	struct subject *subjects = NULL;
	size_t count = 0, capacity = 0;

	inherited_set_aside();
	for (int i = optind; i < argc; i++) {
		subjects = grow(subjects, &capacity, count + 1, sizeof(*subjects));
		subjects[count++] = find_subject(argv[i], &options);
	}
	for (unsigned int i = 0; optind == argc && catalogue_at(i); i++) {
		subjects = grow(subjects, &capacity, count + 1, sizeof(*subjects));
		if (!catalogue_at(i)->flaws)
			subjects[count++] = (struct subject){
				.code = { .algorithm = catalogue_at(i), .fd = -1 }
			};
	}
	if (format == FORMAT_DOT && count != 1)
		fail("--dot draws one graph; name one algorithm");

	stop_defer();
	for (size_t i = 0; i < count; i++) {
		if (i && stop_requested()) {
			verdict = worse_verdict(verdict, VERDICT_INCONCLUSIVE);
			break;
		}
		if (i && format == FORMAT_TEXT)
			putchar('\n');
		verdict = worse_verdict(verdict,
					check(&subjects[i], &options, results, count == 1));
	}
	if (format == FORMAT_JSON)
		json_print_document(document);
	free(subjects);
	return finish_output(verdict_exit_status(verdict));
}
