/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A sandbox around the code that is checked. Whatever it does behind the checker's
 * back would make a verdict worthless, so each such thing is found and named.
 */
#ifndef SYNCDEMO_SANDBOX_H
#define SYNCDEMO_SANDBOX_H

#include "common/external.h"

/* Runs @code. Gives NULL, or what it did wrong, as in "crashes". */
const char *sandbox_run(void (*code)(void *data), void *data);

/* Fails if a user's file can reach state through a library, and watches its variables. */
void sandbox_admit(const struct external *external, const char *path);

/* What the file's variables hold now is what they must keep. */
void sandbox_freeze(void);
void sandbox_thaw(void);

#endif /* SYNCDEMO_SANDBOX_H */
