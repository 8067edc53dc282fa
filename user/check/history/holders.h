/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A holder is whatever can know of a fact: a thread, or a store or lock that carries
 * knowledge from one thread to another. Each has a number that lasts for a whole check.
 */
#ifndef SYNCDEMO_HOLDERS_H
#define SYNCDEMO_HOLDERS_H

#include "history.h"

#define MAX_HOLDER_WORDS 16
#define MAX_HOLDERS (64 * MAX_HOLDER_WORDS)

/* Only the first holder_words count. */
struct holders {
	u64 bits[MAX_HOLDER_WORDS];
};

extern unsigned int holder_words;

enum thread_role {
	THREAD_NOW,
	THREAD_PENDING, /* what its relaxed loads have read, for an acquire fence */
	THREAD_FENCED, /* what it knew at its last release fence */
	THREAD_EARLIER, /* what it knew before it came to its present location */
	THREAD_ROLES,
};

/* A location's holders are its stores, by their position from the oldest, and these. */
#define ROLE_READERS (HISTORY_MAX_AGE + 2)
#define ROLE_HEAD(thread) (ROLE_READERS + 1 + (thread)) /* of its release sequence */

u32 holder_at(u64 address, unsigned int role);
u32 holder_of(unsigned int thread, enum thread_role role);

/* Finds those of the locations in a range that have a role below @roles. */
bool holders_within(struct holders *found, u64 address, u64 size, unsigned int roles);

void holders_begin(bool at_most);
void holders_unlearn(void);

static inline bool holds(const struct holders *set, u32 holder)
{
	return set->bits[holder / 64] >> holder % 64 & 1;
}

static inline void holders_add(struct holders *set, u32 holder)
{
	set->bits[holder / 64] |= 1ULL << holder % 64;
}

static inline void holders_remove(struct holders *set, u32 holder)
{
	set->bits[holder / 64] &= ~(1ULL << holder % 64);
}

/* There is always one word, and nearly always no more. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares its argument. */
#define for_each_word(i) for (unsigned int i = 0; !(i) || (i) < holder_words; (i)++)

static inline void holders_fill(struct holders *set, bool with_all)
{
	for_each_word(i)
		set->bits[i] = with_all ? UINT64_MAX : 0;
}

static inline void holders_only(struct holders *set, u32 holder)
{
	for_each_word(i)
		set->bits[i] = (u64)(i == holder / 64) << holder % 64;
}

static inline void holders_join(struct holders *set, const struct holders *other)
{
	for_each_word(i)
		set->bits[i] |= other->bits[i];
}

static inline bool holders_meet(const struct holders *set, const struct holders *other)
{
	u64 common = 0;

	for_each_word(i)
		common |= set->bits[i] & other->bits[i];
	return common;
}

static inline bool holders_include(const struct holders *set, const struct holders *part)
{
	u64 lacking = 0;

	for_each_word(i)
		lacking |= part->bits[i] & ~set->bits[i];
	return !lacking;
}

static inline int holders_compare(const struct holders *a, const struct holders *b)
{
	for_each_word(i)
		if (a->bits[i] != b->bits[i])
			return a->bits[i] < b->bits[i] ? -1 : 1;
	return 0;
}

#endif /* SYNCDEMO_HOLDERS_H */
