// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: litmus-rc11 <PROGRAMS
 *
 * Prints the outcome of every RC11-consistent execution of each litmus program,
 * and "N: race" for each that has a race. It tries every rf and every mo against
 * the axioms of Lahav, Vafeiadis, Kang, Hur and Dreyer, "Repairing sequential
 * consistency in C/C++11" (PLDI 2017), under the paper's names. It shares no code
 * and no method with the checker.
 */
#include <stdint.h>

#include "litmus.h"

#define MAX_EVENTS 32
#define INITIAL (-1)

/* A set of events is a mask. Bit b of row[a] says that a is related to b. */
struct relation {
	uint32_t row[MAX_EVENTS];
};

/* An update is two events. Event n, below LOCATIONS, is location n's initial write. */
static struct event {
	int thread, location, value;
} events[MAX_EVENTS];
static int count;

static uint32_t R, W, F, atomic, acquiring, releasing, sc;
static struct relation sb, rf, rmw, same_location, hb;

static struct litmus litmus;
static int source[MAX_INSTRUCTIONS]; /* the instruction that each reads from, or INITIAL */
static int results[MAX_INSTRUCTIONS], memory[LOCATIONS];

static bool has(uint32_t set, int event)
{
	return set >> event & 1;
}

static struct relation only(uint32_t set)
{
	struct relation result = {};

	for (int a = 0; a < count; a++)
		result.row[a] = set & 1U << a;
	return result;
}

static struct relation either(struct relation r, struct relation s)
{
	for (int a = 0; a < count; a++)
		r.row[a] |= s.row[a];
	return r;
}

static struct relation both(struct relation r, struct relation s)
{
	for (int a = 0; a < count; a++)
		r.row[a] &= s.row[a];
	return r;
}

static struct relation without(struct relation r, struct relation s)
{
	for (int a = 0; a < count; a++)
		r.row[a] &= ~s.row[a];
	return r;
}

static struct relation then(struct relation r, struct relation s)
{
	struct relation result = {};

	for (int a = 0; a < count; a++)
		for (uint32_t rest = r.row[a]; rest; rest &= rest - 1)
			result.row[a] |= s.row[__builtin_ctz(rest)];
	return result;
}

static struct relation then3(struct relation r, struct relation s, struct relation t)
{
	return then(then(r, s), t);
}

static struct relation inverse(struct relation r)
{
	struct relation result = {};

	for (int a = 0; a < count; a++)
		for (int b = 0; b < count; b++)
			result.row[b] |= (uint32_t)has(r.row[a], b) << a;
	return result;
}

static struct relation maybe(struct relation r)
{
	return either(r, only(~0U));
}

static struct relation closure(struct relation r)
{
	for (int via = 0; via < count; via++)
		for (int a = 0; a < count; a++)
			if (has(r.row[a], via))
				r.row[a] |= r.row[via];
	return r;
}

static bool empty(struct relation r)
{
	for (int a = 0; a < count; a++)
		if (r.row[a])
			return false;
	return true;
}

static bool irreflexive(struct relation r)
{
	return empty(both(r, only(~0U)));
}

static struct relation happens_before(void)
{
	struct relation rs, release, acquire, sw;

	rs = then3(only(W), maybe(both(sb, same_location)), only(W & atomic));
	rs = then(rs, maybe(closure(then(rf, rmw))));
	release = then(only(releasing), maybe(then(only(F), sb)));
	acquire = then(maybe(then(sb, only(F))), only(acquiring));
	sw = then3(then3(release, rs, rf), only(R & atomic), acquire);
	return closure(either(sb, sw));
}

static struct relation reads_before(struct relation mo)
{
	return then(inverse(rf), mo);
}

static struct relation extended_coherence(struct relation mo)
{
	return closure(either(either(rf, mo), reads_before(mo)));
}

static bool coherent(struct relation mo)
{
	return irreflexive(then(hb, maybe(extended_coherence(mo))));
}

static bool updates_are_atomic(struct relation mo)
{
	return empty(both(rmw, then(reads_before(mo), mo)));
}

static bool psc_is_acyclic(struct relation mo)
{
	struct relation elsewhere = without(sb, same_location), fences = only(F & sc);
	struct relation scb, psc_base, psc_fences;

	scb = either(sb, then3(elsewhere, hb, elsewhere));
	scb = either(scb, both(hb, same_location));
	scb = either(scb, either(mo, reads_before(mo)));
	psc_base = then3(either(only(sc), then(fences, maybe(hb))), scb,
			 either(only(sc), then(maybe(hb), fences)));
	psc_fences = then3(fences, either(hb, then3(hb, extended_coherence(mo), hb)), fences);
	return irreflexive(closure(either(psc_base, psc_fences)));
}

static bool has_race(void)
{
	for (int a = 0; a < count; a++) {
		for (int b = 0; b < count; b++) {
			bool conflict = a != b && has(same_location.row[a], b) && has(W, a);
			bool ordered = has(hb.row[a], b) || has(hb.row[b], a);

			if (conflict && !ordered && !(has(atomic, a) && has(atomic, b)))
				return true;
		}
	}
	return false;
}

static uint32_t writes_to(int location)
{
	return location < LOCATIONS ? W & same_location.row[location] : 0;
}

/* Puts the writes in @left, and then those of each later location, in every order. */
static void try_every_mo(struct relation mo, int location, uint32_t left)
{
	if (location == LOCATIONS) {
		if (!psc_is_acyclic(mo))
			return;
		if (has_race())
			printf("%d: race\n", litmus.number);
		print_outcome(&litmus, results, memory);
	} else if (left) {
		for (int next = 0; next < count; next++) {
			struct relation longer = mo;

			if (!has(left, next))
				continue;
			longer.row[next] = left & ~(1U << next);
			memory[location] = events[next].value;
			/* More edges cannot mend either axiom. */
			if (coherent(longer) && updates_are_atomic(longer))
				try_every_mo(longer, location, longer.row[next]);
		}
	} else {
		try_every_mo(mo, location + 1, writes_to(location + 1));
	}
}

static int add_event(uint32_t *kind, enum order order, struct event event)
{
	uint32_t bit = 1U << count;

	if (count == MAX_EVENTS)
		errx(2, "line %d has too many events", litmus.number);
	events[count] = event;
	*kind |= bit;
	if (order != PLAIN)
		atomic |= bit;
	if (kind != &W && order >= CONSUME && order != RELEASE)
		acquiring |= bit;
	if (kind != &R && order >= RELEASE)
		releasing |= bit;
	if (order == SEQ_CST)
		sc |= bit;
	for (int earlier = 0; earlier < count; earlier++)
		if (event.thread != INITIAL &&
		    (events[earlier].thread == event.thread || events[earlier].thread == INITIAL))
			sb.row[earlier] |= bit;
	return count++;
}

/* Adds instruction @i's events. False if what it is to read has not been written. */
static bool perform(int i, int *write_of)
{
	const struct instruction *in = &litmus.code[i];
	struct event event = { .thread = in->thread, .location = in->location };
	int read = -1;

	results[i] = NOT_RUN;
	if (!runs(in, results))
		return source[i] == INITIAL; /* Its other sources would repeat this execution. */
	if (in->opcode == FENCE)
		add_event(&F, in->order, event);
	if (reads(in)) {
		int write = source[i] == INITIAL ? in->location : write_of[source[i]];
		bool fails;

		if (write < 0 || (in->spins && !events[write].value))
			return false;
		results[i] = events[write].value;
		fails = in->opcode == CAS && !writes_over(in, results[i]);
		read = add_event(&R, fails ? in->failure_order : in->order, event);
		rf.row[write] |= 1U << read;
	}
	if (writes_over(in, results[i])) {
		event.value = value_over(in, results[i]);
		write_of[i] = add_event(&W, in->order, event);
		if (read >= 0)
			rmw.row[read] |= 1U << write_of[i];
	}
	return true;
}

/* Runs each read after its source, which can be done only if sb | rf is acyclic. */
static bool build_execution(void)
{
	int write_of[MAX_INSTRUCTIONS], at[MAX_THREADS], done = 0;

	count = 0;
	R = W = F = atomic = acquiring = releasing = sc = 0;
	sb = rf = rmw = same_location = (struct relation){};
	memset(write_of, -1, sizeof(write_of));
	memcpy(at, litmus.start, sizeof(at));
	for (int location = 0; location < LOCATIONS; location++)
		add_event(&W, PLAIN, (struct event){ INITIAL, location, 0 });

	for (int before = -1; done > before;) {
		before = done;
		for (int t = 0; t < litmus.threads; t++)
			for (; at[t] < litmus.start[t + 1] && perform(at[t], write_of); at[t]++)
				done++;
	}
	if (done < litmus.count)
		return false;

	for (int a = 0; a < count; a++)
		for (int b = 0; b < count; b++)
			if (!has(F, a) && events[a].location == events[b].location)
				same_location.row[a] |= 1U << b;
	hb = happens_before();
	return true;
}

static void try_every_rf(int i)
{
	if (i == litmus.count) {
		if (build_execution())
			try_every_mo((struct relation){}, 0, writes_to(0));
		return;
	}
	source[i] = INITIAL;
	try_every_rf(i + 1);
	for (int from = 0; reads(&litmus.code[i]) && from < litmus.count; from++) {
		const struct instruction *writer = &litmus.code[from];

		if (from != i && may_write(writer) && writer->location == litmus.code[i].location) {
			source[i] = from;
			try_every_rf(i + 1);
		}
	}
}

int main(void)
{
	while (read_litmus(&litmus))
		try_every_rf(0);
	return 0;
}
