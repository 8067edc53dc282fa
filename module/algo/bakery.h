/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the bakery locks have in common: each seat shows a number, or 0.
 */
#ifndef SYNCDEMO_BAKERY_H
#define SYNCDEMO_BAKERY_H

#include "algorithm.h"

#define HIGH_NUMBER 0x80000000U

struct shared {
	word unused; /* C wants a member before a flexible array */
	struct {
		word number;
		word choosing;
		word ran_high; /* private: its last number was a high one */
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

/* Shows one more than any number in sight, and returns it. */
static inline unsigned int take_number(struct shared *lock, struct seat *seat)
{
	unsigned int number = highest_number(lock, seat) + 1;

	store(&lock->seats[seat->index].number, number);
	remember(&lock->seats[seat->index].ran_high, number >= HIGH_NUMBER);
	return number;
}

/*
 * Numbers grow for as long as the shop is never empty, and a word would overflow.
 * So a seat that has had a high number stays out until the high ones are gone.
 */
static inline int let_numbers_fall(struct shared *lock, struct seat *seat)
{
	if (!recall(&lock->seats[seat->index].ran_high))
		return 0;
	return await(seat, highest_number(lock, seat) < HIGH_NUMBER);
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
