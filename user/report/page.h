/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The report: one HTML page that holds its inputs, and draws them by script.
 */
#ifndef SYNCDEMO_PAGE_H
#define SYNCDEMO_PAGE_H

#include "common/output.h"

/* Reads a file, and appends it to the array @inputs. Fails if a page cannot show it. */
void page_add_input(struct json_object *inputs, const char *path);
void page_write(FILE *out, struct json_object *inputs);

#endif /* SYNCDEMO_PAGE_H */
