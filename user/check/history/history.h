/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Memory with a past: which stores a thread may still read, and which accesses it is
 * ordered after. It has no clocks, so a program that loops has finitely many states.
 * Each fact is kept with the set of those that know of it, and forgotten once all do.
 *
 * A state has two parts. The *past* decides what can happen: older values, and the
 * order of seq_cst events. The *ledger* only watches: for data races, and for the first
 * place where an older value could make a difference. Until one does, the past is empty
 * and the search is as cheap as under sequential consistency.
 *
 * The newest value of each location is the caller's to keep.
 */
#ifndef SYNCDEMO_HISTORY_H
#define SYNCDEMO_HISTORY_H

#include "common/usage.h"

#define HISTORY_MAX_THREADS 64
#define HISTORY_MAX_AGE 32

/* The most outcomes of one access: a weak compare-and-swap has two for each value. */
#define HISTORY_MAX_OUTCOMES (2 * (HISTORY_MAX_AGE + 1))

enum memory_rules {
	RULES_SC,
	RULES_TSO,
	RULES_C11,
};

/**
 * struct history_setup - what holds for a whole search
 * @rules: the memory model
 * @age: how many stores a load may miss
 * @fences: the code may have some
 * @no_ledger: look for no races, and keep the past of every location from the start
 */
struct history_setup {
	enum memory_rules rules;
	unsigned int age;
	bool fences;
	bool no_ledger;
};

/**
 * struct history_news - what has come up since history_begin()
 * @learned: the search may miss something, which it will not if it begins again
 * @spoiled: more than that, the present step is wrong
 * @bound_reached: &history_setup.age kept an outcome back
 * @mixed_sizes: accesses of different sizes overlap, and are taken as one location
 * @overflow: what there is too much of, or NULL; the present step is spoiled too
 */
struct history_news {
	bool learned;
	bool spoiled;
	bool bound_reached;
	bool mixed_sizes;
	const char *overflow;
};

extern struct history_news history_news;

/* Drops all states. What earlier searches have learned now takes effect. */
void history_begin(const struct history_setup *setup);
void history_unlearn(void);
size_t history_bytes(void);

/* Could one more release and acquire change what a load may read? */
bool history_order_shows(void);

/* pack.c. The empty past and the empty ledger have number 0. */
void history_open(u32 past, u32 ledger);
u32 history_close(void);
u32 history_keep_ledger(void);

/*
 * Call this after history_close() with each ledger that was kept for the same past and
 * the same program state. It gives true once those watch for all that the new one would.
 */
bool history_is_covered(u32 ledger);

/* A bit for each thread that may yet act without first learning all that another knows. */
void history_set_active(u64 threads);

/* ledger.c. Bits of an access's kind. */
#define USE_WRITES (1U << 0)
#define USE_ATOMIC (1U << 1)
#define USE_ENDS (1U << 2) /* a frame ends, whose memory the next one will use */

/* An earlier access that is not ordered before the present one, and conflicts with it. */
struct race {
	u64 address;
	unsigned int thread;
	unsigned int use;
};

/* A plain access, unless it is to a local, is a move to another location; see order.c. */
void history_visit(unsigned int thread, u64 address);

/* These give NULL if there is no race. */
const struct race *history_plain(unsigned int thread, u64 address, u64 size, bool writes);
const struct race *history_use_object(unsigned int thread, u64 address);

/* Memory ends its life. The end of a frame races only with plain accesses, earlier or later. */
const struct race *history_discard(unsigned int thread, u64 address, u64 size, bool is_frame);

/* threads.c. A channel is any address that is not otherwise accessed atomically. */
void history_acquire(unsigned int thread, u64 channel);
void history_release(unsigned int thread, u64 channel);
void history_order_with(unsigned int thread, u64 channel); /* It orders no accesses. */
void history_show_order(unsigned int thread, u64 channel); /* Nor is it a fence under TSO. */
void history_reset(u64 channel);
void history_pass(unsigned int from, unsigned int to);
void history_retire(unsigned int thread);
void history_fence(unsigned int thread, int order);

enum atomic_op {
	ATOMIC_LOAD,
	ATOMIC_STORE,
	ATOMIC_EXCHANGE,
	ATOMIC_ADD,
	ATOMIC_SUB,
	ATOMIC_AND,
	ATOMIC_OR,
	ATOMIC_XOR,
	ATOMIC_NAND,
	ATOMIC_CAS,
	ATOMIC_WEAK_CAS,
};

/**
 * struct atomic - an atomic access
 * @thread: who makes it
 * @op: what it does
 * @order: as __ATOMIC_RELAXED and the others
 * @failure_order: of a compare-and-swap that fails
 * @address: the first byte
 * @size: in bytes, up to 8
 * @operand: the value to write or to combine
 * @expected: by a compare-and-swap
 * @quiet_site: if not 0, it shares a step with the access before; see history_quiet_site()
 * @base: the first byte of its location, which history_locate() fills in
 * @width: the location's size, likewise
 * @latest: what the location holds
 */
struct atomic {
	unsigned int thread;
	enum atomic_op op;
	int order, failure_order;
	u64 address;
	unsigned int size;
	u64 operand, expected;
	unsigned int quiet_site;
	u64 base;
	unsigned int width;
	u64 latest;
};

/**
 * struct outcome - one way for an atomic access to go
 * @position: of the store that it reads or comes after, among those that are kept
 * @missed: how many later stores there are
 * @before: what it finds in its own bytes
 * @after: what it leaves there
 * @stored: the same for the whole location
 * @next_value: of the first of those later stores
 * @writes: it is not just a load
 * @fails_spuriously: a weak compare-and-swap fails though it finds what it expects
 */
struct outcome {
	unsigned int position, missed;
	u64 before, after, stored, next_value;
	bool writes;
	bool fails_spuriously;
};

/* atomics.c. Outcome 0 is the one that sequential consistency has. */
void history_locate(struct atomic *atomic);
unsigned int history_outcomes(const struct atomic *atomic, struct outcome *outcomes);
/*
 * The thread's next step is this load. It is entered in the ledger already, so that it
 * makes no difference whether a thread that spins has yet gone round. Whatever races with it would if it had.
 */
void history_expect(const struct atomic *atomic);

unsigned int history_newest(u64 base); /* its position */
const struct race *history_perform(const struct atomic *atomic, const struct outcome *outcome);

/*
 * lessons.c. An access is *quiet*, and needs no step of its own, if nothing that conflicts with
 * it could come between it and its thread's access before, but a load that would then only
 * spin. Each load and store is taken to be until the code at its @place is found not to be.
 * This gives a number for a quiet one, or else 0. A store replaces the value @old.
 */
unsigned int history_quiet_site(u64 place, u64 old, int order);
u64 history_replaced_by(unsigned int quiet_site);
void history_learn_loud(unsigned int quiet_site);

/* The quiet stores that the last load was not ordered after. The caller must judge them. */
struct doubts {
	unsigned int count;
	unsigned int sites[4];
};

extern struct doubts history_doubts;

#endif /* SYNCDEMO_HISTORY_H */
