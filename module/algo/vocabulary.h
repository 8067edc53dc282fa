/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that an algorithm may do to shared memory.
 *
 * The macros act for the variable called "seat", which every operation and
 * every helper of an algorithm takes. That is how a store finds the sleepers to
 * wake and a load tells the checker who is running; a helper that forgets its
 * seat does not compile.
 *
 * <environment.h> comes from whoever compiles the algorithm: the kernel, a
 * process or the checker. It defines word, struct seat and the env_ functions.
 */
#ifndef SYNCDEMO_VOCABULARY_H
#define SYNCDEMO_VOCABULARY_H

#include <environment.h>

/* Shared accesses. Loads acquire, stores release, and the rest are full fences. */
#define load(w) env_load(seat, w, SITE(#w))
#define store(w, value) env_store(seat, w, value, SITE(#w))
#define fence() env_fence(seat, SITE(""))

/* These return what the word held before. */
#define exchange(w, value) env_exchange(seat, w, value, SITE(#w))
#define fetch_add(w, delta) env_fetch_add(seat, w, delta, SITE(#w))
#define fetch_inc(w) env_fetch_inc(seat, w, SITE(#w))

/* True if the word held @expected, and so now holds @value. */
#define compare_and_swap(w, expected, value) env_cas(seat, w, expected, value, SITE(#w))

/*
 * Counters that run for ever wrap around at 2^32. The checker also tries them
 * wrapping after a few steps, which makes their states finite. fetch_inc()
 * wraps by itself; other arithmetic on a counter goes through wrap(). One that
 * starts at FIRST_COUNT wraps early in every run, where a mistake will be seen.
 */
#define wrap(count) env_wrap(count)
#define FIRST_COUNT wrap(-64U)

/* Has @count got to @goal? They must be less than half the range apart. */
#define reached(count, goal) (wrap((count) - (goal)) <= wrap(-1U) / 2)

/* A word that only this seat uses, to carry a value from one operation to the next. */
#define recall(w) env_recall(seat, w, SITE(#w))
#define remember(w, value) env_remember(seat, w, value, SITE(#w))

/* For init(), which runs before there are seats. All words start at 0. */
#define preset(w, value) env_preset(w, value)

/* For a state query, which has no seat and orders nothing. */
#define peek(w) env_peek(w)

#define AWAIT(condition, mode, site)                                      \
	({                                                                \
		int await_result;                                         \
                                                                          \
		env_await_begin(seat, mode, site);                        \
		do {                                                      \
			bool await_holds = (condition);                   \
                                                                          \
			await_result = env_await_next(seat, await_holds); \
		} while (await_result > 0);                               \
		await_result;                                             \
	})

/*
 * Wait until @condition holds. It is evaluated again whenever a word that it
 * read may have changed, so it must depend on nothing else that changes.
 * Gives 0, or a negative error if the wait is abandoned: return that at once.
 */
#define await(seat, condition) AWAIT(condition, WAIT_ABANDONABLE, SITE(#condition))

/*
 * Wait until @w holds @value. Unlike await(), this tells a writer exactly whom
 * to wake: use it where many seats watch one word for different values.
 */
#define await_value(seat, w, value) env_await_value(seat, w, value, SITE(#w))

/*
 * Wait for a rival that is a few steps from making @condition hold and will not
 * wait on the way. This cannot be abandoned, so release and withdraw may use it.
 */
#define await_briefly(seat, condition) ((void)AWAIT(condition, WAIT_COMMITTED, SITE(#condition)))

/* Call this before going round a loop again. It can fail as await() does. */
#define retry(seat) env_retry(seat, SITE(""))

/* For a loop that never waits, but that rivals can prolong. It lets others have the CPU. */
#define breathe(seat) env_breathe(seat)

/* Let about @spins turns of a busy loop pass. */
#define delay(seat, spins) env_delay(seat, spins, SITE(""))

/* An object has one guard. What runs inside it is short and never waits. */
#define guard_enter(seat) env_guard_enter(seat, SITE(""))
#define guard_leave(seat) env_guard_leave(seat, SITE(""))

/* Gives a word, or a structure of words, a cache line of its own. */
#define OWN_LINE __aligned(64)

#endif /* SYNCDEMO_VOCABULARY_H */
