// SPDX-License-Identifier: GPL-2.0
#include <ctype.h>
#include <sched.h>
#include <stdlib.h>

#include "cpus.h"
#include "usage.h"

/* The most that Linux can be built for. */
#define MAX_CPUS 8192

struct cpu_mask {
	cpu_set_t sets[MAX_CPUS / CPU_SETSIZE];
};

static bool has(const struct cpu_mask *mask, unsigned long cpu)
{
	return cpu < MAX_CPUS && CPU_ISSET_S(cpu, sizeof(*mask), mask->sets);
}

static void print_mask(FILE *out, const struct cpu_mask *mask)
{
	const char *comma = "";

	for (unsigned long first = 0, last; first < MAX_CPUS; first = last + 1) {
		for (last = first; has(mask, last) && has(mask, last + 1); last++)
			;
		if (!has(mask, first))
			continue;
		fprintf(out, "%s%lu", comma, first);
		if (last > first)
			fprintf(out, "-%lu", last);
		comma = ",";
	}
}

static _Noreturn void refuse_cpu(unsigned long cpu, const struct cpu_mask *allowed)
{
	char list[256] = "";
	FILE *out = fmemopen(list, sizeof(list) - 1, "w");

	if (out) {
		print_mask(out, allowed);
		fclose(out);
	}
	fail("CPU %lu is offline or outside this process's set; choose --cpus from %s", cpu, list);
}

static unsigned long read_cpu(const char **at, const char *text)
{
	unsigned long cpu;
	char *end;

	if (!isdigit((unsigned char)**at))
		fail("--cpus takes a list such as 0,2-3, not '%s'", text);
	cpu = strtoul(*at, &end, 10);
	*at = end;
	return cpu;
}

static void parse_mask(const char *text, const struct cpu_mask *allowed, struct cpu_mask *chosen)
{
	for (const char *at = text;; at++) {
		unsigned long first = read_cpu(&at, text), last = first;

		if (*at == '-') {
			at++;
			last = read_cpu(&at, text);
		}
		if (last < first || (*at && *at != ','))
			fail("--cpus takes a list such as 0,2-3, not '%s'", text);
		for (unsigned long cpu = first; cpu <= last; cpu++) {
			if (!has(allowed, cpu))
				refuse_cpu(cpu, allowed);
			CPU_SET_S(cpu, sizeof(*chosen), chosen->sets);
		}
		if (!*at)
			return;
	}
}

struct cpu_list choose_cpus(const char *text)
{
	struct cpu_mask allowed, chosen = {};
	struct cpu_list list = {};

	if (sched_getaffinity(0, sizeof(allowed), allowed.sets))
		fail("cannot tell which CPUs this process may use: %s", strerror(errno));
	if (text)
		parse_mask(text, &allowed, &chosen);
	else
		chosen = allowed;

	list.cpus = xcalloc(CPU_COUNT_S(sizeof(chosen), chosen.sets), sizeof(*list.cpus));
	for (int cpu = 0; cpu < MAX_CPUS; cpu++)
		if (has(&chosen, cpu))
			list.cpus[list.count++] = cpu;
	return list;
}

void pin_to_cpus(const struct cpu_list *list)
{
	struct cpu_mask mask = {};

	for (unsigned int i = 0; i < list->count; i++)
		CPU_SET_S(list->cpus[i], sizeof(mask), mask.sets);
	if (sched_setaffinity(0, sizeof(mask), mask.sets))
		fail("cannot move to CPU %d, which may have gone offline: %s", list->cpus[0],
		     strerror(errno));
}

void pin_to_cpu(int cpu)
{
	pin_to_cpus(&(struct cpu_list){ 1, &cpu });
}
