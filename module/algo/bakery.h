/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the bakery locks have in common: each seat shows a number, or 0.
 */
#ifndef SYNCDEMO_BAKERY_H
#define SYNCDEMO_BAKERY_H

#include "algorithm.h"

#define LAST_NUMBER 0xffffffffU

struct shared {
	word unused; /* C wants a member before a flexible array */
	struct {
		word number;
		word choosing;
	} seats[];
};

static inline unsigned int highest_number(struct shared *lock, struct seat *seat)
{
	unsigned int highest = 0;

	for (unsigned int i = 0; i < seat->count; i++) {
		unsigned int number = load(&lock->seats[i].number);

		if (number > highest)
			highest = number;
	}
	return highest;
}

/* Shows one more than any number in sight, or 0 if none is left, and returns it. */
static inline unsigned int take_number(struct shared *lock, struct seat *seat)
{
	unsigned int highest = highest_number(lock, seat);
	unsigned int number = highest < LAST_NUMBER ? highest + 1 : 0;

	store(&lock->seats[seat->index].number, number);
	return number;
}

/*
 * Numbers grow for as long as the shop is never empty. When they run out, newcomers
 * stay outside, in no order, until it has emptied.
 */
static inline int let_numbers_fall(struct shared *lock, struct seat *seat)
{
	return retry(seat) ?: await(seat, highest_number(lock, seat) < LAST_NUMBER);
}

/* Lower numbers go first, and of two equal ones the lower seat. */
static inline bool goes_before(struct shared *lock, struct seat *seat, unsigned int mine,
			       unsigned int other)
{
	unsigned int theirs = load(&lock->seats[other].number);

	return !theirs || mine < theirs || (mine == theirs && seat->index < other);
}

static inline void drop_number(struct shared *lock, struct seat *seat)
{
	store(&lock->seats[seat->index].number, 0);
}

static inline bool withdraw_number(struct shared *lock, struct seat *seat)
{
	drop_number(lock, seat);
	return false;
}

#endif /* SYNCDEMO_BAKERY_H */
