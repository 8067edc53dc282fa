/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The files that users keep: results and traces in, traces and pages out.
 */
#ifndef SYNCDEMO_REPORT_FILES_H
#define SYNCDEMO_REPORT_FILES_H

#include "common/output.h"

/*
 * Reads what some syncdemo command has written as JSON; "-" is stdin. It has a
 * schema that we know. Anything else fails, with what the file seems to be.
 */
struct json_object *read_document(const char *path);
/* Which command that was, or "" if it does not say. */
const char *document_command(struct json_object *document);

/* To fail before any work is done: if @path cannot be written, or is the file @input. */
void check_output(const char *path);
void check_distinct(const char *path, const char *input);

/* These fail if the file cannot be written. "-" is stdout. */
FILE *open_output(const char *path);
void close_output(FILE *out, const char *path);

#endif /* SYNCDEMO_REPORT_FILES_H */
