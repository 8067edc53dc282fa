/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A user's own C file, compiled and loaded on the spot.
 */
#ifndef SYNCDEMO_EXTERNAL_H
#define SYNCDEMO_EXTERNAL_H

#include <stdbool.h>
#include <stdio.h>

enum external_use {
	EXTERNAL_TO_RUN,
	EXTERNAL_TO_CHECK,
};

/* One of the two is set. */
struct external {
	const struct algorithm *algorithm;
	const struct problem *problem;
	void *handle; /* from dlopen() */
	int fd; /* of the compiled file, which has no name any more */
};

/* Does a command's argument name a file, and not an entry of the catalogue? */
bool names_a_file(const char *argument);

/* The compiler's messages go to stderr as they are. Fails if the file will not do. */
struct external load_external(const char *path, enum external_use use);

/* The same for the checker, where @rewrite stands between the preprocessor and the compiler. */
struct external load_to_check(const char *path, void (*rewrite)(FILE *out, const char *text));

/* The path, to free(), of something that is installed beside the command. */
char *libexec_path(const char *name);

#endif /* SYNCDEMO_EXTERNAL_H */
