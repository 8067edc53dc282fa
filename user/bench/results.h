/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_BENCH_RESULTS_H
#define SYNCDEMO_BENCH_RESULTS_H

#include "measure.h"

/* Points with the same threads and load stand together. */
struct sweep {
	struct point *points;
	unsigned int count;
	struct cpu_list cpus;
	u64 duration_ns;
	bool interrupted;
};

void print_bench_table(const struct sweep *sweep);
void print_bench_json(const struct sweep *sweep);
void print_bench_csv(const struct sweep *sweep);

#endif /* SYNCDEMO_BENCH_RESULTS_H */
