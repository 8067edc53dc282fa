/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The one header of a problem: a small concurrent program that "syncdemo stress"
 * runs on real objects and "syncdemo check" explores.
 *
 * declare() makes the objects, words and threads, and keeps pointers to them in
 * static variables. From then on those variables stay as they are: whatever
 * changes is a word, a tally or a thread's local variable.
 *
 * No operation returns an error. When the run stops, the thread is unwound; an
 * operation that its object refuses violates the invariant.
 *
 * Include system headers before this one, which takes over wait, signal and send.
 */
#ifndef SYNCDEMO_PROBLEM_H
#define SYNCDEMO_PROBLEM_H

#include "scenario/problem-calls.h"

typedef struct problem_word word;

/* The size of the run, from --threads and --units, and who is asking. */
#define thread_count() problem_thread_count()
#define unit_count() problem_unit_count()
#define thread_index() problem_thread_index()

/*
 * For declare(). Each ends in a label, with arguments as for printf(). --with
 * replaces @algorithm in all objects of its kind. Thread i has seat i of each.
 */
#define new_lock(algorithm, ...) PROBLEM_NEW(lock, LOCK, algorithm, 0, __VA_ARGS__)
#define new_barrier(algorithm, ...) PROBLEM_NEW(barrier, BARRIER, algorithm, 0, __VA_ARGS__)
#define new_monitor(algorithm, ...) PROBLEM_NEW(monitor, MONITOR, algorithm, 0, __VA_ARGS__)
#define new_rwlock(algorithm, ...) PROBLEM_NEW(rwlock, RWLOCK, algorithm, 0, __VA_ARGS__)
#define new_semaphore(algorithm, value, ...) \
	PROBLEM_NEW(semaphore, SEMAPHORE, algorithm, value, __VA_ARGS__)
#define new_channel(algorithm, capacity, ...) \
	PROBLEM_NEW(channel, CHANNEL, algorithm, capacity, __VA_ARGS__)
#define new_word(value, ...) problem_new_words(1, value, __VA_ARGS__)
#define new_words(count, ...) problem_new_words(count, 0, __VA_ARGS__)

#define new_condition(monitor) problem_new_condition(monitor)
#define new_tallies(count) problem_new_tallies(count)

/*
 * The next @count threads, of thread_count() in all, play @role: a function that
 * does one round of their work. It is called for ever, or once if there is a
 * &problem.finish.
 */
#define new_threads(role, count) problem_new_threads(role, #role, count)
#define threads_left() problem_threads_left()

/* For a size that will not do. Say which would. */
#define refuse(...) problem_refuse(__VA_ARGS__)

/* Shared words, as in an algorithm. Each of these is one step. */
#define load(w) PROBLEM_ACCESS(LOAD, w, 0, 0, #w)
#define store(w, value) ((void)PROBLEM_ACCESS(STORE, w, value, 0, #w))
#define exchange(w, value) PROBLEM_ACCESS(EXCHANGE, w, value, 0, #w)
#define fetch_add(w, delta) PROBLEM_ACCESS(FETCH_ADD, w, delta, 0, #w)
#define compare_and_swap(w, expected, value) PROBLEM_ACCESS(CAS, w, value, expected, #w)
#define fence() problem_fence(PROBLEM_SITE("fence()"))

/* A word that only this thread uses, to carry a value from round to round. No step. */
#define recall(w) PROBLEM_ACCESS(RECALL, w, 0, 0, #w)
#define remember(w, value) ((void)PROBLEM_ACCESS(REMEMBER, w, value, 0, #w))

#define acquire(l) PROBLEM_DO(lock, l, ACQUIRE, 0, 0, "acquire(" #l ")")
#define release(l) PROBLEM_DO(lock, l, RELEASE, 0, 0, "release(" #l ")")

#define down(s) PROBLEM_DO(semaphore, s, DOWN, 0, 0, "down(" #s ")")
#define up(s) PROBLEM_DO(semaphore, s, UP, 0, 0, "up(" #s ")")

/* True for the round's leader. */
#define arrive(b) PROBLEM_ASK(barrier, b, ARRIVE, "arrive(" #b ")")

#define enter(m) PROBLEM_DO(monitor, m, ACQUIRE, 0, 0, "enter(" #m ")")
#define leave(m) PROBLEM_DO(monitor, m, RELEASE, 0, 0, "leave(" #m ")")
#define wait(c) PROBLEM_DO(condition, c, WAIT, 0, 0, "wait(" #c ")")
#define wait_ranked(c, rank) PROBLEM_DO(condition, c, WAIT, rank, 0, "wait_ranked(" #c ")")
#define signal(c) PROBLEM_DO(condition, c, SIGNAL, 0, 0, "signal(" #c ")")
#define signal_all(c) PROBLEM_DO(condition, c, SIGNAL_ALL, 0, 0, "signal_all(" #c ")")
#define is_empty(c) PROBLEM_ASK(condition, c, IS_EMPTY, "is_empty(" #c ")")
#define min_rank(c) PROBLEM_ASK(condition, c, MIN_RANK, "min_rank(" #c ")")

#define read_lock(l) PROBLEM_DO(rwlock, l, ACQUIRE_READ, 0, 0, "read_lock(" #l ")")
#define read_unlock(l) PROBLEM_DO(rwlock, l, RELEASE, 0, 0, "read_unlock(" #l ")")
#define write_lock(l) PROBLEM_DO(rwlock, l, ACQUIRE, 0, 0, "write_lock(" #l ")")
#define write_unlock(l) PROBLEM_DO(rwlock, l, RELEASE, 0, 0, "write_unlock(" #l ")")

/* @to and @from are thread indexes; @from may be %ANYONE. Gives a &struct message. */
#define send(c, to, value) PROBLEM_DO(channel, c, SEND, value, to, "send(" #c ", " #to ")")
#define receive(c, from) PROBLEM_CALL(channel, c, RECEIVE, 0, from, "receive(" #c ", " #from ")")

/* One step that stands for time spent, such as "eats". Others may run meanwhile. */
#define work(text) problem_work(PROBLEM_SITE(text))

/* A number below @count: random under stress, and each in turn in the checker. */
#define choose(count) problem_choose(count, PROBLEM_SITE("choose(" #count ")"))

/* Keeps a count that runs for ever finite. It wraps at unit_count() + 2 or later. */
#define wrap(count) problem_wrap(count)

/*
 * Tallies are the judge's notes, and the solution must not depend on them. They
 * take no step: all that a thread does to them between two steps happens at once.
 */
#define tally(t) problem_tally(t, PROBLEM_SITE(#t))
#define tally_set(t, value) problem_tally_set(t, value, PROBLEM_SITE(#t))
#define tally_add(t, delta) problem_tally_add(t, delta, PROBLEM_SITE(#t))

/* If @condition is false, @property is violated. The rest says what this thread did. */
#define ensure(property, condition, ...)                                  \
	((condition) ? problem_held(property, PROBLEM_SITE(#condition)) : \
		       problem_violated(property, PROBLEM_SITE(#condition), __VA_ARGS__))
#define invariant(condition, ...) ensure(SYNCDEMO_INVARIANT, condition, __VA_ARGS__)

/* For &problem.finish: one way in which the program ended, as for printf(). */
#define outcome(...) problem_outcome(__VA_ARGS__)

/* Opens the &struct problem that ends the file. */
#ifdef SYNCDEMO_EXTERNAL
#define PROBLEM(id)                                   \
	extern const struct problem external_problem; \
	const struct problem external_problem
#else
#include "common/gathered.h"
#define PROBLEM(id)                                                                          \
	static const struct problem id##_problem;                                            \
	static const struct problem *const id##_entry GATHERED_IN(problems) = &id##_problem; \
	static const struct problem id##_problem
#endif

#endif /* SYNCDEMO_PROBLEM_H */
