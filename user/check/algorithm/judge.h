/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From the graph to a verdict on each property.
 */
#ifndef SYNCDEMO_JUDGE_H
#define SYNCDEMO_JUDGE_H

#include "check/explain/result.h"
#include "search.h"

/* judge.c. Fails if the code cannot be checked. */
void judge(struct result *result, const char *source);

/* standstill.c */
void explain_standstill(struct ruling *ruling, const struct path *path);

/* replay.c. Runs the real code along @path, and fails unless it leads where it did. */
void replay(struct counterexample *counterexample, const struct path *path);

/* outline.c. The graph as a textbook would draw it, if it is complete and small. */
bool count_outline(u32 *states, u32 *transitions);
void print_outline_dot(const struct path paths[PROPERTY_SLOTS]);

#endif /* SYNCDEMO_JUDGE_H */
