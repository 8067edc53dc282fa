// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: litmus-machine sc|tso <PROGRAMS
 *
 * As litmus-rc11, for a machine with one memory and, under tso, a buffer of stores
 * for each thread. A seq_cst store or fence and any update empty the buffer, as on
 * x86. For races, every atomic write releases and every atomic read acquires.
 */
#include <search.h>
#include <stdint.h>

#include "litmus.h"

/* Sets of instructions are masks. It has no padding, so memcmp() compares it. */
struct machine {
	int at[MAX_THREADS];
	int results[MAX_INSTRUCTIONS];
	int memory[LOCATIONS];
	uint32_t released[LOCATIONS]; /* what happens before the value in memory */
	uint32_t buffered[MAX_THREADS];
	uint32_t known[MAX_THREADS]; /* what happens before the thread's next step */
	uint32_t published[MAX_INSTRUCTIONS]; /* what a buffered store will release */
	uint32_t accessed, wrote;
};

static struct litmus litmus;
static void *visited;
static bool tso;

static void look_for_race(const struct machine *m, int i)
{
	const struct instruction *in = &litmus.code[i];

	for (int j = 0; j < litmus.count; j++) {
		const struct instruction *other = &litmus.code[j];

		if ((m->accessed & ~m->known[in->thread]) >> j & 1 &&
		    other->location == in->location && m->wrote & (1U << i | 1U << j) &&
		    (in->order == PLAIN || other->order == PLAIN))
			printf("%d: race\n", litmus.number);
	}
}

static void flush_oldest(struct machine *m, int thread)
{
	int i = __builtin_ctz(m->buffered[thread]);
	const struct instruction *in = &litmus.code[i];

	m->memory[in->location] = value_over(in, m->results[i]);
	m->released[in->location] = m->published[i];
	m->published[i] = 0;
	m->buffered[thread] &= ~(1U << i);
}

static void drain(struct machine *m, int thread)
{
	while (m->buffered[thread])
		flush_oldest(m, thread);
}

static int load(struct machine *m, const struct instruction *in)
{
	for (int i = litmus.count - 1; i >= 0; i--)
		if (m->buffered[in->thread] >> i & 1 && litmus.code[i].location == in->location)
			return litmus.code[i].value;
	if (in->order != PLAIN)
		m->known[in->thread] |= m->released[in->location];
	return m->memory[in->location];
}

static void step(struct machine *m, int thread)
{
	int i = m->at[thread]++;
	const struct instruction *in = &litmus.code[i];
	bool update = reads(in) && may_write(in);

	m->results[i] = NOT_RUN;
	if (!runs(in, m->results))
		return;
	if (update)
		drain(m, thread);
	if (reads(in))
		m->results[i] = load(m, in);
	m->known[thread] |= 1U << i;
	if (writes_over(in, m->results[i])) {
		m->wrote |= 1U << i;
		m->buffered[thread] |= 1U << i;
		m->published[i] = in->order == PLAIN ? 0 : m->known[thread];
	}
	if (in->opcode != FENCE) {
		look_for_race(m, i);
		m->accessed |= 1U << i;
	}
	if (!tso || update || (in->order == SEQ_CST && in->opcode != LOAD))
		drain(m, thread);
}

static int compare(const void *a, const void *b)
{
	return memcmp(a, b, sizeof(struct machine));
}

static void explore(const struct machine *m)
{
	struct machine *kept, next;
	bool ended = true;

	if (tfind(m, &visited, compare))
		return;
	kept = malloc(sizeof(*kept));
	if (!kept || !tsearch(memcpy(kept, m, sizeof(*m)), &visited, compare))
		errx(2, "out of memory");

	for (int thread = 0; thread < litmus.threads; thread++) {
		if (m->at[thread] < litmus.start[thread + 1]) {
			next = *m;
			step(&next, thread);
			if (!litmus.code[m->at[thread]].spins || next.results[m->at[thread]])
				explore(&next);
			ended = false;
		}
		if (m->buffered[thread]) {
			next = *m;
			flush_oldest(&next, thread);
			explore(&next);
			ended = false;
		}
	}
	if (ended)
		print_outcome(&litmus, m->results, m->memory);
}

int main(int argc, char **argv)
{
	if (argc != 2 || (strcmp(argv[1], "sc") && strcmp(argv[1], "tso")))
		errx(2, "usage: litmus-machine sc|tso <PROGRAMS");
	tso = !strcmp(argv[1], "tso");
	while (read_litmus(&litmus)) {
		struct machine first = {};

		memcpy(first.at, litmus.start, sizeof(first.at));
		explore(&first);
		tdestroy(visited, free);
		visited = NULL;
	}
	return 0;
}
