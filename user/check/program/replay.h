/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From a path of the last search to its account in words.
 */
#ifndef SYNCDEMO_PROGRAM_REPLAY_H
#define SYNCDEMO_PROGRAM_REPLAY_H

#include "check/explain/result.h"
#include "search.h"

/* Fills in the ruling's counterexample, failure and sentence. */
void replay_finding(struct ruling *ruling, const struct finding *finding);

/* Which variable takes many values along the path, and where; or NULL. free() it. */
char *find_growth(const struct path *path);

#endif /* SYNCDEMO_PROGRAM_REPLAY_H */
