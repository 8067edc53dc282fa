/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Litmus programs, one to a line, as the litmus-* tools read them:
 *
 *	Wx:na Wy:rel | Ry:rlx F:acq ?1Rx:na
 *
 * A bar parts the threads. An instruction is a letter of OPCODES, a location
 * from w to z, and an ordering. The n-th instruction of the line that can write
 * to a location writes n, except that an add adds 10. "Cx2:acq:rlx" swaps if it
 * finds 2, and is relaxed if it does not. "?1" runs an instruction only if its
 * thread's latest unguarded read gave 1. "Sx:acq" loads until it finds other than 0.
 *
 * An outcome is the line's number, what each read gave (-1 if it did not run),
 * a bar, and the last value of every location.
 */
#ifndef SYNCDEMO_LITMUS_H
#define SYNCDEMO_LITMUS_H

#include <err.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_THREADS 4
#define MAX_INSTRUCTIONS 24
#define LOCATIONS 4
#define LOCATION_NAMES "xyzw"
#define OPCODES "RWXACF"
#define SPIN_LETTER 'S'
#define ADDEND 10
#define NOT_RUN (-1)

enum opcode {
	LOAD,
	STORE,
	EXCHANGE,
	ADD,
	CAS,
	FENCE,
};

enum order {
	PLAIN,
	RELAXED,
	CONSUME,
	ACQUIRE,
	RELEASE,
	ACQ_REL,
	SEQ_CST,
	ORDERS,
};

static const char *const order_names[ORDERS] = { "na", "rlx", "con", "acq", "rel", "ar", "sc" };

struct instruction {
	enum opcode opcode;
	enum order order, failure_order;
	int thread, location;
	int value, expected;
	int guard; /* the instruction whose result decides whether this one runs, or -1 */
	int guard_value;
	bool spins;
	int column; /* where it stands in the line */
};

struct litmus {
	char text[1024];
	int number;
	int threads, count;
	int start[MAX_THREADS + 1]; /* of each thread's instructions */
	struct instruction code[MAX_INSTRUCTIONS];
};

static inline bool reads(const struct instruction *in)
{
	return in->opcode != STORE && in->opcode != FENCE;
}

static inline bool may_write(const struct instruction *in)
{
	return in->opcode != LOAD && in->opcode != FENCE;
}

static inline bool runs(const struct instruction *in, const int *results)
{
	return in->guard < 0 || results[in->guard] == in->guard_value;
}

/* Whether @in writes, if it finds @old. */
static inline bool writes_over(const struct instruction *in, int old)
{
	return may_write(in) && (in->opcode != CAS || old == in->expected);
}

static inline int value_over(const struct instruction *in, int old)
{
	return in->opcode == ADD ? old + ADDEND : in->value;
}

static inline int parse_letter(char **text, const char *letters)
{
	const char *found = **text ? strchr(letters, **text) : NULL;

	if (!found)
		errx(2, "expected one of '%s' at '%s'", letters, *text);
	++*text;
	return found - letters;
}

static inline enum order parse_order(char **text)
{
	parse_letter(text, ":");
	for (enum order order = 0; order < ORDERS; order++) {
		size_t length = strlen(order_names[order]);

		if (!strncmp(*text, order_names[order], length)) {
			*text += length;
			return order;
		}
	}
	errx(2, "expected an ordering at '%s'", *text);
}

static inline void parse_instruction(char *text, struct instruction *in, int latest_read)
{
	in->guard = -1;
	if (*text == '?') {
		if (latest_read < 0)
			errx(2, "no read comes before '%s'", text);
		in->guard = latest_read;
		in->guard_value = strtol(text + 1, &text, 10);
	}
	in->spins = *text == SPIN_LETTER;
	if (in->spins)
		*text = OPCODES[LOAD];
	in->opcode = parse_letter(&text, OPCODES);
	in->location = in->opcode == FENCE ? -1 : parse_letter(&text, LOCATION_NAMES);
	if (in->opcode == CAS)
		in->expected = strtol(text, &text, 10);
	in->order = parse_order(&text);
	if (in->opcode == CAS)
		in->failure_order = parse_order(&text);
}

/* Replaces @litmus, which starts zeroed, by the next line of stdin. */
static inline bool read_litmus(struct litmus *litmus)
{
	int written[LOCATIONS] = {}, latest_read = -1;
	char line[sizeof(litmus->text)];

	if (!fgets(line, sizeof(line), stdin))
		return false;
	*litmus = (struct litmus){ .number = litmus->number + 1, .threads = 1 };
	strcpy(litmus->text, line);
	for (char *word = strtok(line, "\n "); word; word = strtok(NULL, "\n ")) {
		struct instruction *in = &litmus->code[litmus->count];

		if (*word == '|' ? litmus->threads == MAX_THREADS :
				   litmus->count == MAX_INSTRUCTIONS)
			errx(2, "line %d is too long", litmus->number);
		if (*word == '|') {
			litmus->start[litmus->threads++] = litmus->count;
			latest_read = -1;
			continue;
		}
		parse_instruction(word, in, latest_read);
		in->column = word - line;
		in->thread = litmus->threads - 1;
		if (may_write(in))
			in->value = ++written[in->location];
		if (reads(in) && in->guard < 0)
			latest_read = litmus->count;
		litmus->count++;
	}
	litmus->start[litmus->threads] = litmus->count;
	return true;
}

static inline void print_outcome(const struct litmus *litmus, const int *results, const int *memory)
{
	printf("%d:", litmus->number);
	for (int i = 0; i < litmus->count; i++)
		if (reads(&litmus->code[i]))
			printf(" %d", results[i]);
	printf(" |");
	for (int location = 0; location < LOCATIONS; location++)
		printf(" %d", memory[location]);
	printf("\n");
}

#endif /* SYNCDEMO_LITMUS_H */
