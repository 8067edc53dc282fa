/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What a graph suggests. Only a replay with real arithmetic makes it a violation.
 */
#ifndef SYNCDEMO_FINDINGS_H
#define SYNCDEMO_FINDINGS_H

#include "analysis.h"

enum finding_kind {
	FOUND_FAILURE, /* the failed thread says of what */
	FOUND_BARE_LOOP,
	FOUND_RESTLESS_CONDITION,
	FOUND_STANDSTILL,
	FOUND_STUCK,
	FOUND_STARVATION,
	FOUND_STARVATION_UNQUEUED, /* asked for where no queued thread can starve */
	FOUND_OVERTAKING,
	FOUND_PAIRS, /* only leads to the questions about overtaking */
};

struct finding {
	enum finding_kind kind;
	unsigned int thread;
	unsigned int overtaker;
	u64 stuck; /* a bit for each such thread */
	u64 pairs; /* from overtaking_pairs() */
	struct path path;
	bool found;
};

/* In order of kind, and then of length. */
struct findings {
	struct finding list[MODEL_MAX_THREADS * (MODEL_MAX_THREADS + 2) + 3];
	size_t count;
};

/* findings.c. Asks the graph about all but the properties of @settled. */
void examine_graph(struct findings *findings, unsigned int settled);
void findings_free(struct findings *findings);

/* 0 for a misuse or a failure. */
unsigned int property_of(const struct finding *finding);

/* The most that @measure gives for any thread. */
u32 measure_threads(u32 (*measure)(unsigned int thread, const struct horizon *horizon),
		    const struct horizon *horizon);

/**
 * struct replay - what the real code did along a finding's path
 * @end: the state at the end of the path
 * @attempts: for each thread, where its last round began, and its first choice there
 * @loop_writes: the loop changes memory
 * @laps: how often the loop was run, if it never came back to the same state
 */
struct replay {
	struct state end;
	struct {
		u32 point;
		unsigned int choice;
	} attempts[MODEL_MAX_THREADS];
	bool loop_writes;
	u32 laps;
};

/* replay.c. Gives false unless the same steps can be taken, with the same events. */
bool replay_path(struct replay *replay, const struct path *path, bool is_claimed);

/* tell.c. Runs the code once more along a path that has replayed. */
void tell_counterexample(struct counterexample *counterexample, const struct path *path);

/* standstill.c. Fills in the failure and the sentence, once the counterexample is told. */
void explain_standstill(struct ruling *ruling, const struct finding *finding,
			const struct replay *replay);

/* outline.c. The graph as a textbook would draw it, if it is complete and small. */
bool count_outline(u32 *states, u32 *transitions);
void print_outline_dot(const struct findings *findings); /* fails for NULL */

#endif /* SYNCDEMO_FINDINGS_H */
