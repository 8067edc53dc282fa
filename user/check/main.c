// SPDX-License-Identifier: GPL-2.0
/*
 * syncdemo check. It is a program of its own because it has its own build of every
 * algorithm, under the same names as the command's.
 */
#include <getopt.h>
#include <stdlib.h>

#include "judge.h"
#include "subject.h"

enum format {
	FORMAT_TEXT,
	FORMAT_JSON,
	FORMAT_DOT
};

static const char help[] =
	"Usage: syncdemo check [NAME|FILE.c...] [OPTION...]\n\n"
	"Explores every interleaving of an algorithm or problem, and shows a shortest\n"
	"counterexample to each claim that fails. With no NAME it checks every correct algorithm.\n\n"
	"  --threads N       how many, up to 8 (default 2 for a lock, 3 for other objects)\n"
	"  --memory MODEL    sc (default), or tso: each thread has a store buffer\n"
	"  --fairness KIND   weak (default) or strong\n"
	"  --abandon         let any wait be given up, to check the withdrawal too\n"
	"  --rounds N        bound each thread's rounds (default: only if a word grows for ever)\n"
	"  --units N         a semaphore's units, a channel's capacity or a problem's slots\n"
	"  --with NAME       for a problem: use this algorithm for objects of its kind\n"
	"  --max-states N    give up, as inconclusive, at so many states (default 50000000)\n"
	"  --max-memory MIB  or at so much memory (default 2048)\n"
	"  --json            print one JSON document\n"
	"  --dot             print a small state graph for Graphviz\n\n"
	"Examples:\n"
	"  syncdemo check peterson-nofence --memory tso\n"
	"  syncdemo check my_lock.c --threads 3 --abandon\n"
	"  syncdemo check polite --dot | dot -Tsvg >polite.svg\n";

static enum format format;

static void take_option(struct check_options *options, int option, char *argv[])
{
	static const char *const memories[] = { "sc", "tso" }, *const kinds[] = { "weak",
										  "strong" };

	switch (option) {
	case 't':
		options->threads = parse_number("--threads", optarg, 1, MODEL_MAX_THREADS);
		break;
	case 'm':
		options->tso = parse_choice("--memory", optarg, memories, ARRAY_SIZE(memories));
		break;
	case 'f':
		options->strong = parse_choice("--fairness", optarg, kinds, ARRAY_SIZE(kinds));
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
		options->max_states = parse_number("--max-states", optarg, 1, 1000000000);
		break;
	case 'M':
		options->max_bytes = parse_number("--max-memory", optarg, 1, 1 << 20) << 20;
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
					       { "json", no_argument, NULL, 'j' },
					       { "dot", no_argument, NULL, 'd' },
					       { "help", no_argument, NULL, 'h' },
					       {} };
	struct check_options options = { .max_states = 50000000, .max_bytes = 2048ULL << 20 };
	int option;

	opterr = 0;
	while ((option = getopt_long(argc, argv, ":h", known, NULL)) != -1)
		take_option(&options, option, argv);
	return options;
}

static _Noreturn void refuse(const struct subject *subject, const struct ruling *misuse)
{
	complain("%s cannot be checked: %s.", subject->path ?: model.entry.name, misuse->sentence);
	if (misuse->path.length) {
		fputc('\n', stderr);
		print_trace(stderr, &misuse->path);
	}
	exit(EXIT_USAGE);
}

static enum verdict check(const struct subject *subject, const struct check_options *options,
			  struct json_object *results, bool alone)
{
	struct rulings rulings;
	enum verdict verdict;

	model_subject(subject, options);
	judge(&rulings);
	if (rulings.misuse.sentence)
		refuse(subject, &rulings.misuse);
	if (format == FORMAT_JSON)
		rulings_to_json(json_append_object(results), &rulings);
	else if (format == FORMAT_DOT)
		print_outline_dot(&rulings);
	else
		print_rulings(&rulings, alone);
	fflush(stdout);

	verdict = claimed_verdict(&rulings);
	rulings_free(&rulings);
	graph_clear();
	model_end();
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

	for (size_t i = 0; i < count; i++) {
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
