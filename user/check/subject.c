// SPDX-License-Identifier: GPL-2.0
#include "algorithm/sandbox.h"
#include "problem/problem.h"
#include "algorithm/judge.h"
#include "subject.h"

static void (*const modellers[])(const struct algorithm *algorithm) = {
	[SYNCDEMO_KIND_LOCK] = model_lock,	 [SYNCDEMO_KIND_SEMAPHORE] = model_semaphore,
	[SYNCDEMO_KIND_BARRIER] = model_barrier, [SYNCDEMO_KIND_MONITOR] = model_monitor,
	[SYNCDEMO_KIND_RWLOCK] = model_rwlock,	 [SYNCDEMO_KIND_CHANNEL] = model_channel,
};

/* Two show most faults of a lock. A queue needs a holder and two waiters. */
static unsigned int threads_for(const struct syncdemo_algorithm *entry, unsigned int wanted)
{
	wanted = wanted ?: entry->kind == SYNCDEMO_KIND_LOCK ? 2 : 3;
	if (wanted < entry->min_seats)
		return entry->min_seats;
	return wanted > entry->max_seats ? entry->max_seats : wanted;
}

static void vet_algorithm(const struct algorithm *algorithm, const char *name,
			  const struct check_options *options)
{
	const char *defect = algorithm_defect(algorithm);
	struct syncdemo_algorithm entry;
	unsigned int threads;

	if (defect)
		fail("the descriptor in %s is incomplete: %s", name, defect);
	algorithm_describe(algorithm, &entry);
	threads = threads_for(&entry, options->threads);
	if (threads > MODEL_MAX_THREADS || (options->threads && threads != options->threads))
		fail("%s takes %u to %u threads, and the checker at most %d; change --threads",
		     name, entry.min_seats, entry.max_seats, MODEL_MAX_THREADS);
	if (options->abandon && !(entry.traits & SYNCDEMO_TRAIT_WITHDRAWS))
		fail("%s has no withdrawal to check; give it one, or leave out --abandon", name);
	if (options->with)
		fail("--with is for problems, and %s is an algorithm", name);
}

struct subject find_subject(const char *name, const struct check_options *options)
{
	struct subject subject = { .code.fd = -1 };

	if (names_a_file(name)) {
		subject.code = load_external(name, EXTERNAL_TO_CHECK);
		subject.path = name;
	} else {
		subject.code.algorithm = catalogue_find(name);
		subject.code.problem = problem_find(name);
	}
	if (subject.code.algorithm)
		vet_algorithm(subject.code.algorithm, name, options);
	else if (subject.code.problem)
		vet_problem(subject.code.problem, options);
	else
		fail("nothing that can be checked is called '%s'; see 'syncdemo list'. Entries for --via kernel only cannot be",
		     name);
	return subject;
}

static void model_subject(const struct subject *subject, const struct check_options *options)
{
	const struct algorithm *algorithm = subject->code.algorithm;
	struct syncdemo_algorithm entry;

	sandbox_thaw();
	if (subject->path)
		sandbox_admit(&subject->code, subject->path);
	if (!algorithm)
		model_problem(subject->code.problem, options);
	sandbox_freeze();
	if (!algorithm)
		return;
	algorithm_describe(algorithm, &entry);
	model_begin(&entry, options, threads_for(&entry, options->threads));
	modellers[algorithm->kind](algorithm);
	model.debug_fd = subject->code.fd;
}

void check_subject(struct result *result, const struct subject *subject,
		   const struct check_options *options)
{
	model_subject(subject, options);
	judge(result, subject->path ?: model.entry.name);
	model_end();
}
