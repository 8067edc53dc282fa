// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: random-program SEED source|sc|tso
 *
 * Prints a small random program as a problem's source, or else its outcomes. Those
 * come from trying every order of its steps, with none of the checker's code.
 */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_THREADS 3
#define MAX_LENGTH 4
#define WORDS 2

enum opcode {
	LOAD,
	STORE,
	STORE_SEEN,
	STORE_IF_SEEN,
	EXCHANGE,
	ADD,
	CAS,
	FENCE,
};

/* Each takes the word, then the value. A thread's "seen" collects all that it reads. */
static const char *const sources[] = {
	[LOAD] = "seen = seen * 10 + load(&words[%u]);",
	[STORE] = "store(&words[%u], %u);",
	[STORE_SEEN] = "store(&words[%u], seen %% 3 + %u);",
	[STORE_IF_SEEN] = "if (seen) store(&words[%u], %u);",
	[EXCHANGE] = "seen = seen * 10 + exchange(&words[%u], %u);",
	[ADD] = "seen = seen * 10 + fetch_add(&words[%u], %u);",
	[CAS] = "seen = seen * 10 + compare_and_swap(&words[%u], 0, %u);",
	[FENCE] = "fence();",
};

struct instruction {
	enum opcode opcode;
	unsigned int word, value;
};

struct machine {
	unsigned int words[WORDS];
	struct thread {
		unsigned int at, seen, stored, flushed;
		struct instruction buffer[MAX_LENGTH];
	} threads[MAX_THREADS];
};

static struct instruction code[MAX_THREADS][MAX_LENGTH];
static unsigned int thread_count, length;
static bool tso;

/* Many threads store one word and then load the other, which is where buffers show. */
static void generate(unsigned int seed)
{
	thread_count = seed % 3 ? 2 : 3;
	length = thread_count == 2 ? 4 : 2;
	for (unsigned int t = 0; t < thread_count; t++) {
		for (unsigned int i = 0; i < length; i++) {
			unsigned int roll = rand_r(&seed) % 12;

			code[t][i].opcode = roll <= FENCE ? roll : roll % 2;
			code[t][i].word = rand_r(&seed) % WORDS;
			code[t][i].value = 1 + rand_r(&seed) % 2;
		}
		if (rand_r(&seed) % 3) {
			code[t][0] = (struct instruction){ STORE, t % WORDS, 1 };
			code[t][1] = (struct instruction){ LOAD, (t + 1) % WORDS, 0 };
		}
	}
}

static void print_source(void)
{
	puts("#include \"problem.h\"\nstatic word *words, *ends;");
	for (unsigned int t = 0; t < thread_count; t++) {
		printf("static void role%u(void) { unsigned int seen = 0;\n", t);
		for (unsigned int i = 0; i < length; i++) {
			printf(sources[code[t][i].opcode], code[t][i].word, code[t][i].value);
			putchar('\n');
		}
		printf("store(&ends[%u], seen); }\n", t);
	}
	puts("static void finish(void) { outcome(\"%u %u %u %u %u\", load(words), load(words + 1),");
	puts("load(ends), load(ends + 1), load(ends + 2)); }");
	puts("static void declare(void) { words = new_words(2, \"w\"); ends = new_words(3, \"e\");");
	for (unsigned int t = 0; t < thread_count; t++)
		printf("new_threads(role%u, 1);\n", t);
	printf("}\nPROBLEM(random) = { .name = \"random\", .threads = %u,\n", thread_count);
	puts(".declare = declare, .finish = finish };");
}

static unsigned int own_view(const struct machine *machine, const struct thread *thread,
			     unsigned int word)
{
	for (unsigned int i = thread->stored; i > thread->flushed; i--)
		if (thread->buffer[i - 1].word == word)
			return thread->buffer[i - 1].value;
	return machine->words[word];
}

static bool flush(struct machine *machine, unsigned int t)
{
	struct thread *thread = &machine->threads[t];

	if (thread->flushed == thread->stored)
		return false;
	machine->words[thread->buffer[thread->flushed].word] =
		thread->buffer[thread->flushed].value;
	thread->flushed++;
	return true;
}

static bool execute(struct machine *machine, unsigned int t)
{
	struct thread *thread = &machine->threads[t];
	struct instruction next;
	unsigned int old;

	if (thread->at == length)
		return false;
	next = code[t][thread->at++];
	if (next.opcode >= EXCHANGE && thread->flushed != thread->stored)
		return false;
	old = own_view(machine, thread, next.word);
	switch (next.opcode) {
	case STORE_SEEN:
	case STORE_IF_SEEN:
	case STORE:
		next.value += next.opcode == STORE_SEEN ? thread->seen % 3 : 0;
		if (next.opcode != STORE_IF_SEEN || thread->seen)
			thread->buffer[thread->stored++] = next;
		if (!tso)
			flush(machine, t);
		return true;
	case FENCE:
		return true;
	case EXCHANGE:
		machine->words[next.word] = next.value;
		break;
	case ADD:
		machine->words[next.word] += next.value;
		break;
	case CAS:
		machine->words[next.word] = old ?: next.value;
		old = !old;
		break;
	case LOAD:
		break;
	}
	thread->seen = thread->seen * 10 + old;
	return true;
}

/* Prints an outcome once for each order that ends in it, but not twice running. */
static void enumerate(const struct machine *machine)
{
	static char last[64];
	char outcome[64];
	bool ended = true;

	for (unsigned int actor = 0; actor < 2 * thread_count; actor++) {
		struct machine next = *machine;

		if (actor % 2 ? flush(&next, actor / 2) : execute(&next, actor / 2)) {
			ended = false;
			enumerate(&next);
		}
	}
	if (!ended)
		return;
	snprintf(outcome, sizeof(outcome), "%u %u %u %u %u", machine->words[0], machine->words[1],
		 machine->threads[0].seen, machine->threads[1].seen, machine->threads[2].seen);
	if (strcmp(outcome, last))
		puts(strcpy(last, outcome));
}

int main(int argc, char *argv[])
{
	if (argc != 3)
		return 2;
	generate(strtoul(argv[1], NULL, 10));
	tso = !strcmp(argv[2], "tso");
	if (!strcmp(argv[2], "source"))
		print_source();
	else
		enumerate(&(struct machine){});
	return 0;
}
