// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: litmus-random cycles|messages|variants|any FIRST_SEED COUNT
 *
 * Prints a litmus program for each seed. Programs drawn evenly seldom tell two
 * memory models apart, so three families start from a shape that does:
 *
 *	cycles		each thread's last access meets the next one's first, in a
 *			ring: SB, MP, LB, IRIW, RWC, W+RWC, 2+2W, R, S, Z6 and their kin
 *	messages	flags pass plain data from thread to thread, and the program is
 *			free of races only if every link synchronizes
 *	variants	one of the programs on stdin, with a few changes
 */
#include <stdint.h>

#include "litmus.h"

#define PICK(...) ((int[]){ __VA_ARGS__ }[below(sizeof((int[]){ __VA_ARGS__ }) / sizeof(int))])

/* It keeps the enumeration of rf and mo short. */
#define MAX_EXTRAS 3
#define MAX_ORIGINALS 100

/* How a program's accesses are ordered, but for a few strays. */
enum style {
	ALL_SEQ_CST,
	HALF_SEQ_CST,
	RELEASE_ACQUIRE,
	FENCED,
	ANYHOW,
};

static uint64_t state;
static enum style style;
static int written[LOCATIONS], extras;

/* SplitMix64, so that neighbouring seeds have nothing in common. */
static int below(int limit)
{
	uint64_t bits = state += 0x9e3779b97f4a7c15;

	bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
	bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
	return (bits ^ bits >> 31) % limit;
}

static bool one_in(int chances)
{
	return !below(chances);
}

static bool extra_one_in(int chances)
{
	return one_in(chances) && extras++ < MAX_EXTRAS;
}

static enum order any_order(enum opcode opcode)
{
	if (opcode == LOAD)
		return PICK(RELAXED, RELAXED, CONSUME, ACQUIRE, SEQ_CST, SEQ_CST);
	if (opcode == STORE)
		return PICK(RELAXED, RELEASE, SEQ_CST);
	return RELAXED + below(ORDERS - RELAXED);
}

static enum order styled_order(enum opcode opcode)
{
	if (style == ANYHOW || one_in(7))
		return any_order(opcode);
	if (style == FENCED)
		return RELAXED;
	if (style == ALL_SEQ_CST || (style == HALF_SEQ_CST && !one_in(3)))
		return SEQ_CST;
	return opcode == LOAD ? ACQUIRE : opcode == STORE ? RELEASE : ACQ_REL;
}

/* C11 lets a failure be no stronger than a success. */
static enum order failure_order(enum order success)
{
	if (success == SEQ_CST)
		return PICK(RELAXED, ACQUIRE, SEQ_CST, SEQ_CST);
	return success == ACQUIRE || success == ACQ_REL ? PICK(RELAXED, ACQUIRE) : RELAXED;
}

/* Gives the value that it writes, if it finds the latest that was printed. */
static int emit(enum opcode opcode, int location, enum order order)
{
	int latest = written[location];

	printf("%c%c", OPCODES[opcode], LOCATION_NAMES[location]);
	if (opcode == CAS)
		printf("%d:%s:%s ", one_in(2) ? latest : below(3), order_names[order],
		       order_names[failure_order(order)]);
	else
		printf(":%s ", order_names[order]);
	if (opcode == LOAD)
		return latest;
	written[location]++;
	return opcode == ADD ? latest + ADDEND : written[location];
}

static int emit_styled(enum opcode opcode, int location)
{
	return emit(opcode, location, styled_order(opcode));
}

static enum opcode perhaps_update(enum opcode opcode)
{
	return extra_one_in(7) ? (enum opcode)PICK(EXCHANGE, ADD, CAS) : opcode;
}

static void perhaps_fence(enum order usual)
{
	if (style == FENCED ? !one_in(10) : one_in(5))
		printf("F:%s ", order_names[one_in(5) ? any_order(FENCE) : usual]);
}

static void print_cycle(void)
{
	int threads = PICK(2, 2, 3, 3, 3, 4, 4), locations = 0;
	enum opcode first[MAX_THREADS], last[MAX_THREADS];
	bool single[MAX_THREADS];
	int location[MAX_THREADS + 1] = {}; /* of each thread's first access */

	/* Two loads cannot meet: the edge is rf, rb or mo. */
	for (int t = 0; t < threads; t++) {
		last[t] = PICK(LOAD, STORE, STORE);
		first[(t + 1) % threads] = last[t] == LOAD ? STORE : PICK(LOAD, LOAD, STORE);
	}
	for (int t = 0; t < threads; t++) {
		single[t] = t && threads > 2 && first[t] == STORE && last[t] == STORE && !one_in(3);
		location[t + 1] = single[t] || one_in(10) ? location[t] : ++locations % LOCATIONS;
	}
	for (int t = 0; t <= threads; t++)
		if (location[t] == location[threads])
			location[t] = 0;

	for (int t = 0; t < threads; t++) {
		printf(t ? "| " : "");
		emit_styled(perhaps_update(first[t]), location[t]);
		if (single[t])
			continue;
		if (extra_one_in(8))
			emit_styled(perhaps_update(PICK(LOAD, STORE)), location[t + below(2)]);
		perhaps_fence(SEQ_CST);
		emit_styled(perhaps_update(last[t]), location[t + 1]);
		if (extra_one_in(10))
			emit(PICK(STORE, ADD), location[t + 1], RELAXED);
	}
}

/* The data is location 0. Gives the value of @flag that the next thread waits for. */
static int print_send(int flag, int guard)
{
	int value;

	perhaps_fence(PICK(RELEASE, RELEASE, ACQ_REL, SEQ_CST));
	if (guard)
		printf("?%d", guard);
	value = emit_styled(perhaps_update(STORE), flag);
	if (!extra_one_in(3))
		return value;
	/* Perhaps a release sequence. */
	if (guard)
		printf("?%d", guard);
	return emit(PICK(STORE, STORE, EXCHANGE, ADD), one_in(6) ? flag % 3 + 1 : flag, RELAXED);
}

static void print_message(void)
{
	int threads = PICK(2, 2, 3, 3, 4), flag = 1, value;
	enum opcode access = PICK(STORE, STORE, LOAD);
	bool atomic_at_first = one_in(6);

	emit(access, 0, atomic_at_first ? RELAXED : PLAIN);
	value = print_send(flag, 0);
	for (int t = 1; t < threads; t++) {
		bool relays = t < threads - 1;

		printf("| ");
		if (relays && extra_one_in(3)) {
			/* A bystander, who may carry a release sequence on or cut it. */
			value = emit(PICK(ADD, ADD, CAS, EXCHANGE, STORE), flag, RELAXED);
			continue;
		}
		emit_styled(perhaps_update(LOAD), flag);
		perhaps_fence(PICK(ACQUIRE, ACQUIRE, ACQ_REL, SEQ_CST));
		if (!relays || one_in(3)) {
			printf("?%d", value);
			emit(access == LOAD ? STORE : PICK(LOAD, STORE), 0,
			     !atomic_at_first && one_in(6) ? RELAXED : PLAIN);
		}
		if (relays) {
			flag += !one_in(4);
			value = print_send(flag, value);
		}
	}
}

static void print_any(void)
{
	int threads = PICK(2, 2, 3, 3, 4), locations = PICK(1, 2, 2, 2, 3);
	int length = (locations == 1 ? 6 : 9) / threads;

	for (int t = 0; t < threads; t++) {
		bool has_read = false;

		printf(t ? "| " : "");
		for (int left = length - (length > 1 && one_in(3)); left > 0; left--) {
			enum opcode opcode = PICK(LOAD, STORE);
			bool guarded = has_read && one_in(4);

			if (has_read || one_in(2))
				perhaps_fence(any_order(FENCE));
			if (guarded)
				printf("?%d", below(3));
			if (one_in(guarded ? 3 : 30)) {
				emit(opcode, below(locations), PLAIN);
			} else {
				opcode = perhaps_update(opcode);
				emit_styled(opcode, below(locations));
			}
			has_read |= !guarded && opcode != STORE;
		}
	}
}

static void print_changed(const struct instruction *in, int rarity)
{
	enum opcode opcode = in->opcode;

	if (one_in(2 * rarity))
		printf("F:%s ", order_names[one_in(2) ? SEQ_CST : any_order(FENCE)]);
	else if (extra_one_in(2 * rarity))
		emit_styled(PICK(LOAD, STORE),
			    one_in(2) && opcode != FENCE ? in->location : below(3));
	if (in->guard >= 0)
		printf("?%d", in->guard_value);
	if (opcode == FENCE)
		printf("F:%s ", order_names[one_in(rarity) ? any_order(FENCE) : in->order]);
	else if (extra_one_in(2 * rarity))
		emit_styled(PICK(EXCHANGE, ADD, CAS), in->location);
	else
		emit(opcode, in->location, one_in(rarity) ? any_order(opcode) : in->order);
}

static void print_variant(void)
{
	static struct litmus originals[MAX_ORIGINALS];
	const struct litmus *litmus;
	static int count;

	while (count < MAX_ORIGINALS && read_litmus(&originals[count]))
		count++;
	if (!count)
		errx(2, "variants need programs on stdin");
	litmus = &originals[below(count)];
	style = HALF_SEQ_CST;
	for (int i = 0; i < litmus->count; i++) {
		printf(i && litmus->code[i].thread != litmus->code[i - 1].thread ? "| " : "");
		print_changed(&litmus->code[i], litmus->count);
	}
}

static const struct family {
	const char *name;
	void (*print)(void);
} families[] = {
	{ "cycles", print_cycle },
	{ "messages", print_message },
	{ "variants", print_variant },
	{ "any", print_any },
	{},
};

int main(int argc, char **argv)
{
	const struct family *family = families;

	while (argc == 4 && family->name && strcmp(family->name, argv[1]))
		family++;
	if (argc != 4 || !family->name)
		errx(2, "usage: litmus-random cycles|messages|variants|any FIRST_SEED COUNT");
	for (long i = 0; i < atol(argv[3]); i++) {
		state = atol(argv[2]) + i;
		style = PICK(ALL_SEQ_CST, HALF_SEQ_CST, HALF_SEQ_CST, RELEASE_ACQUIRE, FENCED,
			     FENCED, ANYHOW);
		extras = 0;
		memset(written, 0, sizeof(written));
		family->print();
		printf("\n");
	}
	return 0;
}
