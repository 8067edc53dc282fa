/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The CPUs that threads are pinned to. Their numbers can have gaps.
 */
#ifndef SYNCDEMO_CPUS_H
#define SYNCDEMO_CPUS_H

struct cpu_list {
	unsigned int count;
	int *cpus;
};

/*
 * Reads the value of --cpus, such as "0,2-3", or for NULL gives all that this
 * process may use. Fails on a CPU that it may not.
 */
struct cpu_list choose_cpus(const char *text);

/* Moves the calling thread, and fails if it cannot. */
void pin_to_cpu(int cpu);
void pin_to_cpus(const struct cpu_list *list);

#endif /* SYNCDEMO_CPUS_H */
