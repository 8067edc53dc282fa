/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What there is to stress: algorithms and problems, by name or from a file.
 */
#ifndef SYNCDEMO_STRESS_SUBJECT_H
#define SYNCDEMO_STRESS_SUBJECT_H

#include "stress.h"

struct subject {
	struct syncdemo_algorithm entry;
	const char *file; /* if it came from one */
	const struct algorithm *external;
	const struct problem *problem;
	unsigned int threads;
};

struct subjects {
	struct subject *all;
	unsigned int count;
};

/* Opens the route. Fails before anything has run if one of @names will not do. */
struct subjects choose_subjects(char *const names[], int count, struct stress_options *options);

void stress_subject(struct stress_result *result, const struct subject *subject,
		    const struct stress_options *options);
void stress_result_free(struct stress_result *result);

#endif /* SYNCDEMO_STRESS_SUBJECT_H */
