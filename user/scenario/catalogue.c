// SPDX-License-Identifier: GPL-2.0
/*
 * The list of problems. The linker gathers it, so adding one is adding its file.
 */
#include "scenario.h"

/* Weak, since a test program may link no problem at all. */
extern const struct problem *const __start_syncdemo_problems[] __attribute__((__weak__));
extern const struct problem *const __stop_syncdemo_problems[] __attribute__((__weak__));

const struct problem *problem_at(unsigned int index)
{
	return index < __stop_syncdemo_problems - __start_syncdemo_problems ?
		       __start_syncdemo_problems[index] :
		       NULL;
}

const struct problem *problem_find(const char *name)
{
	const struct problem *problem;

	for (unsigned int i = 0; (problem = problem_at(i)); i++)
		if (!strcmp(problem->name, name))
			break;
	return problem;
}

/* A problem is of no kind of object, and its threads stand for seats. */
void problem_describe(const struct problem *problem, struct syncdemo_algorithm *entry)
{
	*entry = (struct syncdemo_algorithm){
		.min_seats = problem->min_threads ?: 2,
		.max_seats = problem->max_threads ?: MAX_THREADS,
		.claims = SYNCDEMO_PROGRESS | problem->claims | problem->flaws |
			  (problem->invariant ? SYNCDEMO_INVARIANT : 0),
		.flaws = problem->flaws,
	};
	snprintf(entry->name, sizeof(entry->name), "%s", problem->name);
	snprintf(entry->summary, sizeof(entry->summary), "%s", problem->summary ?: "");
}

/* Says what a user's descriptor lacks, or gives NULL if it can be run. */
const char *problem_defect(const struct problem *problem)
{
	struct syncdemo_algorithm entry;

	if (!problem->name || !problem->name[0] || strlen(problem->name) >= SYNCDEMO_NAME_SIZE)
		return "give it a .name of 1 to 31 characters";
	if (!problem->declare)
		return "give it a .declare function, which makes its objects and threads";
	problem_describe(problem, &entry);
	if (entry.max_seats > MAX_THREADS)
		return "keep .max_threads at most 32";
	if (problem->threads < entry.min_seats || problem->threads > entry.max_seats)
		return "give it .threads, from .min_threads (2 unless given) to .max_threads (32)";
	if (problem->units > SCENARIO_MAX_UNITS)
		return "keep .units at most 1024";
	if (entry.claims & ~(SCENARIO_SAFETY | SYNCDEMO_PROGRESS | SYNCDEMO_STARVATION_FREEDOM))
		return "claim only progress, starvation-freedom, invariant, agreement or validity";
	return NULL;
}
