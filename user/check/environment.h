/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The vocabulary under the checker. No access touches memory: the thread asks
 * for it and is suspended, and the checker answers when, and with what, it likes.
 */
#ifndef SYNCDEMO_ENVIRONMENT_H
#define SYNCDEMO_ENVIRONMENT_H

#include "common/kernel-like.h"

typedef struct {
	unsigned int value; /* only until the search begins */
} word;

struct seat {
	unsigned int index;
	unsigned int count;
};

struct site {
	const char *file;
	unsigned int line;
	const char *text;
};

#define SITE(text)                                                            \
	({                                                                    \
		static const struct site site = { __FILE__, __LINE__, text }; \
		&site;                                                        \
	})

enum wait_mode {
	WAIT_ABANDONABLE,
	WAIT_COMMITTED,
};

unsigned int env_load(struct seat *seat, const word *w, const struct site *site);
void env_store(struct seat *seat, word *w, unsigned int value, const struct site *site);
unsigned int env_exchange(struct seat *seat, word *w, unsigned int value, const struct site *site);
unsigned int env_fetch_add(struct seat *seat, word *w, unsigned int delta, const struct site *site);
unsigned int env_fetch_inc(struct seat *seat, word *w, const struct site *site);
bool env_cas(struct seat *seat, word *w, unsigned int expected, unsigned int value,
	     const struct site *site);
void env_fence(struct seat *seat, const struct site *site);
unsigned int env_wrap(unsigned int count);
unsigned int env_recall(struct seat *seat, const word *w, const struct site *site);
void env_remember(struct seat *seat, word *w, unsigned int value, const struct site *site);
void env_preset(word *w, unsigned int value);
unsigned int env_peek(const word *w);
void env_await_begin(struct seat *seat, enum wait_mode mode, const struct site *site);
int env_await_next(struct seat *seat, bool holds);
int env_await_value(struct seat *seat, const word *w, unsigned int value, const struct site *site);
int env_retry(struct seat *seat, const struct site *site);
void env_delay(struct seat *seat, unsigned int spins, const struct site *site);
void env_guard_enter(struct seat *seat, const struct site *site);
void env_guard_leave(struct seat *seat, const struct site *site);

#ifdef SYNCDEMO_EXTERNAL
/*
 * The compiler's check of indexes lets &array[length] pass, but not a member of it. That
 * catches an index one past a row, where there can be no gap.
 */
#define IN_RANGE(w) ((__typeof__(&*(w)))&(w)->value)
#define env_load(seat, w, ...) env_load(seat, IN_RANGE(w), __VA_ARGS__)
#define env_store(seat, w, ...) env_store(seat, IN_RANGE(w), __VA_ARGS__)
#define env_exchange(seat, w, ...) env_exchange(seat, IN_RANGE(w), __VA_ARGS__)
#define env_fetch_add(seat, w, ...) env_fetch_add(seat, IN_RANGE(w), __VA_ARGS__)
#define env_fetch_inc(seat, w, ...) env_fetch_inc(seat, IN_RANGE(w), __VA_ARGS__)
#define env_cas(seat, w, ...) env_cas(seat, IN_RANGE(w), __VA_ARGS__)
#define env_recall(seat, w, ...) env_recall(seat, IN_RANGE(w), __VA_ARGS__)
#define env_remember(seat, w, ...) env_remember(seat, IN_RANGE(w), __VA_ARGS__)
#define env_await_value(seat, w, ...) env_await_value(seat, IN_RANGE(w), __VA_ARGS__)
#endif

/* Here nobody sleeps, dies or needs the CPU. */
static inline void env_announce(struct seat *seat)
{
}

static inline bool env_dying(struct seat *seat)
{
	return false;
}

static inline void env_breathe(struct seat *seat)
{
}

#endif /* SYNCDEMO_ENVIRONMENT_H */
