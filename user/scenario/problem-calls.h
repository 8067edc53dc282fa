/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The types of problem.h, and the functions behind its macros. A problem knows
 * nothing more of its surroundings: the command and the checker each define these.
 */
#ifndef SYNCDEMO_PROBLEM_CALLS_H
#define SYNCDEMO_PROBLEM_CALLS_H

#include "common/kernel-like.h"
#include "uapi/syncdemo.h"

#define MAX_THREADS 32
#define ANYONE SYNCDEMO_ANY_SEAT

/**
 * struct problem - the descriptor that ends each problem's file
 * @name: what users call it
 * @summary: its idea in one line
 * @invariant: what its invariant() statements mean, if it has any
 * @claims: the properties that it sets out to have, beyond progress and @invariant
 * @flaws: the properties that it sets out to have and is known to lack
 * @cured_by: the algorithms that rid it of @flaws when --with names one
 * @threads: how many, unless --threads says otherwise
 * @check_threads: the same for the checker; 0 for @threads
 * @min_threads: 0 for two
 * @max_threads: 0 for %MAX_THREADS
 * @units: how many, unless --units says otherwise; 0 if it takes no --units
 * @may_rest: a thread may stay between two rounds for ever, and the others must
 *	get on without it
 * @declare: makes the objects, words and threads
 * @finish: makes this a program that ends: each thread plays one round, and then
 *	this judges the result. It may use words and tallies, but no object.
 */
struct problem {
	const char *name;
	const char *summary;
	const char *invariant;
	unsigned int claims;
	unsigned int flaws;
	const char *cured_by[4];
	unsigned int threads;
	unsigned int check_threads;
	unsigned int min_threads;
	unsigned int max_threads;
	unsigned int units;
	bool may_rest;
	void (*declare)(void);
	void (*finish)(void);
};

struct message {
	unsigned int sender;
	unsigned int value;
};

struct lock;
struct semaphore;
struct barrier;
struct monitor;
struct condition;
struct rwlock;
struct channel;

/* These only name a place: the values are kept by whoever runs the problem. */
struct problem_word {
	char unused;
};

struct tally {
	char unused;
};

struct problem_site {
	const char *file;
	unsigned int line;
	const char *text;
};

enum problem_access {
	PROBLEM_LOAD,
	PROBLEM_STORE,
	PROBLEM_EXCHANGE,
	PROBLEM_FETCH_ADD,
	PROBLEM_CAS,
	PROBLEM_RECALL,
	PROBLEM_REMEMBER,
};

enum problem_verb {
	PROBLEM_ACQUIRE,
	PROBLEM_ACQUIRE_READ,
	PROBLEM_RELEASE,
	PROBLEM_DOWN,
	PROBLEM_UP,
	PROBLEM_ARRIVE,
	PROBLEM_WAIT,
	PROBLEM_SIGNAL,
	PROBLEM_SIGNAL_ALL,
	PROBLEM_IS_EMPTY,
	PROBLEM_MIN_RANK,
	PROBLEM_SEND,
	PROBLEM_RECEIVE,
};

#define PROBLEM_SITE(text)                                                                 \
	({                                                                                 \
		static const struct problem_site this_site = { __FILE__, __LINE__, text }; \
		&this_site;                                                                \
	})

#define PROBLEM_NEW(type, kind, algorithm, value, ...) \
	((struct type *)problem_new_object(SYNCDEMO_KIND_##kind, algorithm, value, __VA_ARGS__))

#define PROBLEM_ACCESS(how, w, value, expected, text) \
	problem_access(PROBLEM_##how, w, value, expected, PROBLEM_SITE(text))

/* An object of another type does not compile. */
#define PROBLEM_TYPED(type, object) _Generic(object, struct type * : (object))
#define PROBLEM_CALL(type, object, verb, value, peer, text) \
	problem_call(PROBLEM_##verb, PROBLEM_TYPED(type, object), value, peer, PROBLEM_SITE(text))
#define PROBLEM_DO(...) ((void)PROBLEM_CALL(__VA_ARGS__))
#define PROBLEM_ASK(type, object, verb, text) \
	({ PROBLEM_CALL(type, object, verb, 0, 0, text).value; })

unsigned int problem_thread_count(void);
unsigned int problem_unit_count(void);
unsigned int problem_threads_left(void);
__printf(4, 5) void *problem_new_object(enum syncdemo_kind kind, const char *algorithm,
					unsigned int value, const char *label, ...);
struct condition *problem_new_condition(struct monitor *monitor);
__printf(3, 4) struct problem_word *problem_new_words(unsigned int count, unsigned int value,
						      const char *label, ...);
struct tally *problem_new_tallies(unsigned int count);
void problem_new_threads(void (*role)(void), const char *name, unsigned int count);
__printf(1, 2) _Noreturn void problem_refuse(const char *format, ...);

unsigned int problem_thread_index(void);
unsigned int problem_access(enum problem_access how, const struct problem_word *w,
			    unsigned int value, unsigned int expected,
			    const struct problem_site *site);
void problem_fence(const struct problem_site *site);
struct message problem_call(enum problem_verb verb, const void *object, unsigned int value,
			    unsigned int peer, const struct problem_site *site);
void problem_work(const struct problem_site *site);
unsigned int problem_choose(unsigned int count, const struct problem_site *site);
unsigned int problem_wrap(unsigned int count);
unsigned int problem_tally(const struct tally *tally, const struct problem_site *site);
void problem_tally_set(struct tally *tally, unsigned int value, const struct problem_site *site);
void problem_tally_add(struct tally *tally, int delta, const struct problem_site *site);
void problem_held(unsigned int property, const struct problem_site *site);
__printf(3, 4) _Noreturn void problem_violated(unsigned int property,
					       const struct problem_site *site, const char *format,
					       ...);
__printf(1, 2) void problem_outcome(const char *format, ...);

#endif /* SYNCDEMO_PROBLEM_CALLS_H */
