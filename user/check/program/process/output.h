/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For --outputs: what a run has printed, as a number that is part of its state.
 */
#ifndef SYNCDEMO_PROGRAM_OUTPUT_H
#define SYNCDEMO_PROGRAM_OUTPUT_H

#include "common/usage.h"

/* Suspends the thread until it is its turn to print this. Its service then gives @result. */
_Noreturn void output_begin(const char *bytes, size_t length, long result);

/* free() it. The empty text has number 0. */
char *output_text(u32 number);

void outputs_clear(void);
size_t outputs_bytes(void);

#endif /* SYNCDEMO_PROGRAM_OUTPUT_H */
