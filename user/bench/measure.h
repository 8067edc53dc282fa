/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_MEASURE_H
#define SYNCDEMO_MEASURE_H

#include "contender.h"
#include "common/cpus.h"
#include "common/histogram.h"

#define MAX_REPEATS 99

/* One point of a sweep, and what its repeats have measured so far. */
struct point {
	const struct contender *contender;
	unsigned int threads;
	struct load load;
	bool separate; /* each thread has an object to itself */
	bool every_wait; /* is timed, and not only a sample */

	unsigned int repeats;
	double rates[MAX_REPEATS]; /* operations a second, in rising order */
	double longest_waits[MAX_REPEATS]; /* in nanoseconds, likewise */
	double fairness; /* summed over the repeats */
	u64 ops;
	u64 cpu_ns;
	struct histogram waits;
};

/*
 * Adds one repeat to @point, or perhaps none if a stop is requested. Thread i is
 * pinned to the i-th of @cpus, cyclically.
 */
void measure(struct point *point, const struct cpu_list *cpus, u64 duration_ns);

/* Of @point's rates or longest waits. */
double median(const struct point *point, const double *figures);

#endif /* SYNCDEMO_MEASURE_H */
