/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A scenario is a problem at one size: its threads, objects and words, as declared.
 * Stress and the checker both start from this.
 */
#ifndef SYNCDEMO_SCENARIO_H
#define SYNCDEMO_SCENARIO_H

#include "common/verdict.h"
#include "problem-calls.h"

#define SCENARIO_MAX_OBJECTS 128
#define SCENARIO_MAX_CELLS 4096
#define SCENARIO_MAX_UNITS 1024
#define SCENARIO_MAX_OUTCOMES 256

/* What ensure() can judge. */
#define SCENARIO_SAFETY (SYNCDEMO_INVARIANT | SYNCDEMO_AGREEMENT | SYNCDEMO_VALIDITY)

/**
 * struct scenario_options - what the user asked for; zero for the problem's own choice
 * @threads: --threads
 * @units: --units
 * @with: --with
 * @checking: it is for the checker
 * @list: the catalogue, as syncdemo_list() gives it
 */
struct scenario_options {
	unsigned int threads;
	unsigned int units;
	const char *with;
	bool checking;
	int (*list)(unsigned int index, struct syncdemo_algorithm *entry);
};

struct scenario_thread {
	void (*role)(void);
	const char *role_name;
	char *name;
};

struct scenario_object {
	struct syncdemo_create request;
	enum syncdemo_kind kind;
	unsigned int conditions;
	void *handle; /* what the problem has for it */
};

/* A word or a tally. */
struct scenario_cell {
	unsigned int initial;
	char *name; /* NULL for a tally */
};

struct scenario {
	const struct problem *problem;
	struct scenario_options options; /* with the defaults filled in */
	unsigned int claims;
	unsigned int flaws;
	bool has_flawed_object;
	unsigned int thread_count, object_count, cell_count;
	struct scenario_thread threads[MAX_THREADS];
	struct scenario_object objects[SCENARIO_MAX_OBJECTS];
	struct scenario_cell cells[SCENARIO_MAX_CELLS];
};

/* An operation of a problem, in the terms of the ABI. */
struct scenario_call {
	unsigned int object;
	unsigned int command;
	struct syncdemo_op op;
};

/* catalogue.c. NULL past the last, or for an unknown name. */
const struct problem *problem_at(unsigned int index);
const struct problem *problem_find(const char *name);
const char *problem_defect(const struct problem *problem);
void problem_describe(const struct problem *problem, struct syncdemo_algorithm *entry);

/* declare.c. There is one scenario at a time. It fail()s if @options will not do. */
const struct scenario *scenario_declare(const struct problem *problem,
					const struct scenario_options *options);
unsigned int scenario_word(const struct problem_word *w, const struct problem_site *site);
unsigned int scenario_tally(const struct tally *tally, const struct problem_site *site);
unsigned int scenario_object(const void *pointer, unsigned int *condition,
			     const struct problem_site *site);
void scenario_must_be_running(const struct problem_site *site);
_Noreturn void scenario_misuse(const struct problem_site *site, const char *advice);

/* calls.c */
void scenario_prepare_call(struct scenario_call *call, enum problem_verb verb, const void *object,
			   unsigned int value, unsigned int peer, const struct problem_site *site);
struct message scenario_call_result(const struct scenario_call *call, int result,
				    const struct problem_site *site);
void scenario_check_choice(unsigned int count, const struct problem_site *site);
void scenario_check_property(unsigned int property, const struct problem_site *site);

/* outcomes.c. Calls to problem_outcome() must not overlap. */
struct json_object;
void outcomes_clear(void);
void outcomes_to_json(struct json_object *json);
void outcomes_to_counts(struct json_object *json);

#endif /* SYNCDEMO_SCENARIO_H */
