/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What there is to check: algorithms and problems, by name or from a file.
 */
#ifndef SYNCDEMO_CHECK_SUBJECT_H
#define SYNCDEMO_CHECK_SUBJECT_H

#include "common/external.h"
#include "model.h"

struct subject {
	struct external code; /* with no handle if it is built in */
	const char *path;
};

/* Fails if @name will not do with @options. */
struct subject find_subject(const char *name, const struct check_options *options);

/* Fills in the model, with as near to --threads as the subject allows. */
void model_subject(const struct subject *subject, const struct check_options *options);

#endif /* SYNCDEMO_CHECK_SUBJECT_H */
