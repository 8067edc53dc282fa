/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The front end for an ordinary C program.
 */
#ifndef SYNCDEMO_PROGRAM_H
#define SYNCDEMO_PROGRAM_H

#include "check/explain/result.h"
#include "check/options.h"

/* Is it one, at a glance? */
bool is_program(const char *path);

/* Loads the file if it is a program. There can be only one. */
bool load_program(const char *path, const struct check_options *given);

void check_program(struct result *result, const char *path, const struct check_options *given);

#endif /* SYNCDEMO_PROGRAM_H */
