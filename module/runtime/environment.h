/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The vocabulary on real CPUs, for the kernel and for a process alike.
 * The machine headers supply what differs: atomics, a lock, a clock and sleep.
 *
 * No access adds a fence under any policy. A write is only noted; the fence that
 * a wake-up needs comes when the writer next waits or ends its operation.
 */
#ifndef SYNCDEMO_ENVIRONMENT_H
#define SYNCDEMO_ENVIRONMENT_H

#include "seat.h"

/* Only the checker wants to know where an access stands in the source. */
#define SITE(text) NULL
struct site;

/* jitter.c */
void jitter(struct seat *seat);

/* sleepers.c */
void sleepers_wake(struct seat *seat);

/* wait.c */
int wait_must_stop(struct seat *seat);
int wait_step(struct seat *seat, bool holds);
int wait_for_value(struct seat *seat, const word *w, unsigned int value);
bool wait_was_fatal(void);
int env_retry(struct seat *seat, const struct site *site);
void env_delay(struct seat *seat, unsigned int spins, const struct site *site);
void env_breathe(struct seat *seat);

/* runtime-object.c */
void env_guard_enter(struct seat *seat, const struct site *site);
void env_guard_leave(struct seat *seat, const struct site *site);
void env_announce(struct seat *seat);

static inline void before_access(struct seat *seat)
{
	if (unlikely(seat->hooks & HOOK_JITTER))
		jitter(seat);
}

static inline void note_read(struct seat *seat, const word *w, unsigned int value)
{
	struct watch *watch = &seat->sleeper.watch;

	if (likely(!(seat->hooks & HOOK_WATCH)))
		return;
	if (watch->count < WATCH_MAX) {
		watch->words[watch->count] = w;
		watch->values[watch->count] = value;
	}
	watch->count++;
}

static inline void note_write(struct seat *seat, const word *w, bool fenced)
{
	if (!seat->parks)
		return;
	if (unlikely(seat->written_count == WRITTEN_MAX))
		sleepers_wake(seat);
	seat->written[seat->written_count++] = w;
	seat->fenced = fenced;
}

/* An update that changed nothing, such as a failed test-and-set, was only a read. */
static inline unsigned int note_update(struct seat *seat, const word *w, unsigned int old,
				       unsigned int value)
{
	if (old == value)
		note_read(seat, w, old);
	else
		note_write(seat, w, true);
	return old;
}

static inline unsigned int env_load(struct seat *seat, const word *w, const struct site *site)
{
	unsigned int value;

	before_access(seat);
	value = word_load(w);
	note_read(seat, w, value);
	return value;
}

static inline void env_store(struct seat *seat, word *w, unsigned int value,
			     const struct site *site)
{
	before_access(seat);
	word_store(w, value);
	note_write(seat, w, false);
}

static inline unsigned int env_exchange(struct seat *seat, word *w, unsigned int value,
					const struct site *site)
{
	before_access(seat);
	return note_update(seat, w, word_exchange(w, value), value);
}

static inline unsigned int env_fetch_add(struct seat *seat, word *w, unsigned int delta,
					 const struct site *site)
{
	unsigned int old;

	before_access(seat);
	old = word_fetch_add(w, delta);
	return note_update(seat, w, old, old + delta);
}

static inline unsigned int env_fetch_inc(struct seat *seat, word *w, const struct site *site)
{
	return env_fetch_add(seat, w, 1, site);
}

static inline bool env_cas(struct seat *seat, word *w, unsigned int expected, unsigned int value,
			   const struct site *site)
{
	unsigned int old;

	before_access(seat);
	old = word_cas(w, expected, value);
	return note_update(seat, w, old, old == expected ? value : old) == expected;
}

static inline void env_fence(struct seat *seat, const struct site *site)
{
	machine_fence();
}

static inline unsigned int env_wrap(unsigned int count)
{
	return count;
}

static inline unsigned int env_peek(const word *w)
{
	return word_peek(w);
}

static inline void env_preset(word *w, unsigned int value)
{
	word_poke(w, value);
}

static inline unsigned int env_recall(struct seat *seat, const word *w, const struct site *site)
{
	return word_peek(w);
}

static inline void env_remember(struct seat *seat, word *w, unsigned int value,
				const struct site *site)
{
	word_poke(w, value);
}

static inline void env_await_begin(struct seat *seat, enum wait_mode mode, const struct site *site)
{
	seat->mode = mode;
	seat->spins = 0;
}

/* Gives 0 when the await is over, 1 to evaluate the condition again, or an error. */
static inline int env_await_next(struct seat *seat, bool holds)
{
	if (likely(holds && seat->sleeper.list == SLEEP_NONE))
		return 0;
	return wait_step(seat, holds);
}

static inline int env_await_value(struct seat *seat, const word *w, unsigned int value,
				  const struct site *site)
{
	if (env_load(seat, w, site) == value)
		return 0;
	return wait_for_value(seat, w, value);
}

static inline bool env_dying(struct seat *seat)
{
	return unlikely(seat->waiting) && wait_was_fatal();
}

#endif /* SYNCDEMO_ENVIRONMENT_H */
