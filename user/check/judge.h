/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From the graph to a verdict on each property, and from those to the output.
 */
#ifndef SYNCDEMO_JUDGE_H
#define SYNCDEMO_JUDGE_H

#include "graph.h"

#define PROPERTY_SLOTS 32
#define NOT_COUNTED (-2)

struct ruling {
	enum verdict verdict;
	const char *failure; /* of progress: deadlock, livelock or unnecessary delay */
	char *sentence; /* what went wrong, or why there is no verdict */
	struct path path; /* if it is violated */
};

struct rulings {
	struct ruling of[PROPERTY_SLOTS]; /* by the number of the property's bit */
	struct ruling misuse; /* "violated" if the code cannot be checked */
	int worst_overtaking; /* or UNBOUNDED, or NOT_COUNTED */
	double seconds; /* of CPU time */
};

/* judge.c */
void judge(struct rulings *rulings);
enum verdict claimed_verdict(const struct rulings *rulings);
void rulings_free(struct rulings *rulings);

/* explain.c */
void explain_standstill(struct ruling *ruling);

/* trace.c. Both replay the path on the real code, and fail unless it leads where it did. */
void print_trace(FILE *out, const struct path *path);
void trace_to_json(struct json_object *json, const struct path *path);

/* outline.c. The graph as a textbook would draw it, if it is complete and small. */
bool count_outline(u32 *states, u32 *transitions);
void print_outline_dot(const struct rulings *rulings);

/* results.c */
void print_rulings(const struct rulings *rulings, bool with_counterexamples);
void rulings_to_json(struct json_object *json, const struct rulings *rulings);

#endif /* SYNCDEMO_JUDGE_H */
