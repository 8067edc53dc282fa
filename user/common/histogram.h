/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Durations, in buckets that are at most an eighth as wide as they are long.
 */
#ifndef SYNCDEMO_HISTOGRAM_H
#define SYNCDEMO_HISTOGRAM_H

#include "kernel-like.h"

#define HISTOGRAM_STEP_BITS 3
#define HISTOGRAM_BUCKETS ((64 - HISTOGRAM_STEP_BITS + 1) << HISTOGRAM_STEP_BITS)

struct histogram {
	u64 count;
	u64 max;
	u64 buckets[HISTOGRAM_BUCKETS];
};

void histogram_add_many(struct histogram *histogram, u64 ns, u64 count);
void histogram_merge(struct histogram *into, const struct histogram *from);

static inline void histogram_add(struct histogram *histogram, u64 ns)
{
	histogram_add_many(histogram, ns, 1);
}

/* The longest duration that falls in @bucket. */
u64 histogram_bucket_limit(unsigned int bucket);

/* A duration that @percent of those added do not exceed; 0 if there are none. */
u64 histogram_percentile(const struct histogram *histogram, double percent);

#endif /* SYNCDEMO_HISTOGRAM_H */
