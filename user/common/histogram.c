// SPDX-License-Identifier: GPL-2.0
#include "histogram.h"

#define STEPS (1U << HISTOGRAM_STEP_BITS)

static unsigned int bucket_of(u64 ns)
{
	unsigned int shift = 63 - __builtin_clzll(ns | STEPS) - HISTOGRAM_STEP_BITS;

	return shift * STEPS + (unsigned int)(ns >> shift);
}

u64 histogram_bucket_limit(unsigned int bucket)
{
	if (bucket < STEPS)
		return bucket;
	return ((u64)(bucket % STEPS + STEPS + 1) << (bucket / STEPS - 1)) - 1;
}

void histogram_add_many(struct histogram *histogram, u64 ns, u64 count)
{
	histogram->buckets[bucket_of(ns)] += count;
	histogram->count += count;
	if (count && ns > histogram->max)
		histogram->max = ns;
}

void histogram_merge(struct histogram *into, const struct histogram *from)
{
	for (unsigned int i = 0; i < HISTOGRAM_BUCKETS; i++)
		into->buckets[i] += from->buckets[i];
	into->count += from->count;
	if (from->max > into->max)
		into->max = from->max;
}

u64 histogram_percentile(const struct histogram *histogram, double percent)
{
	u64 seen = 0;

	for (unsigned int i = 0; i < HISTOGRAM_BUCKETS; i++) {
		u64 limit = histogram_bucket_limit(i);

		seen += histogram->buckets[i];
		if (seen && (double)seen * 100 >= percent * (double)histogram->count)
			return limit < histogram->max ? limit : histogram->max;
	}
	return 0;
}
