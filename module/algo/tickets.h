/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The words of a ticket lock, and how a waiter walks away from one.
 *
 * A number that has been drawn will be called, so its owner either hands it
 * back or marks it absent, to be skipped. A seat that returns before then takes
 * up its old number again. So no seat ever has two, and however often seats
 * give up, the numbers in play fit a ring and never lap the one being served.
 */
#ifndef SYNCDEMO_TICKETS_H
#define SYNCDEMO_TICKETS_H

#include "algorithm.h"

struct shared {
	word next;
	word serving;
	struct {
		word number OWN_LINE; /* private: the seat's latest number */
		word marked; /* private: it has marked that number absent */
		word absent OWN_LINE; /* by number: its owner's index + 1; set under the guard */
	} seats[];
};

static inline void tickets_init(struct shared *lock, const struct setup *setup)
{
	preset(&lock->next, FIRST_COUNT);
	preset(&lock->serving, FIRST_COUNT);
}

static inline word *absent(struct shared *lock, const struct seat *seat, unsigned int number)
{
	unsigned int mask = ring_size(seat->count) - 1;

	return &lock->seats[number & mask].absent;
}

/* While an absent number is being served there is no holder to race with. */
static inline void skip_absent(struct shared *lock, struct seat *seat)
{
	guard_enter(seat);
	while (exchange(absent(lock, seat, load(&lock->serving)), 0))
		fetch_inc(&lock->serving);
	guard_leave(seat);
}

/* The caller has just called @number, and has passed a fence since. */
static inline void skip_if_absent(struct shared *lock, struct seat *seat, unsigned int number)
{
	if (load(absent(lock, seat, number)))
		skip_absent(lock, seat);
}

static inline bool abandon_number(struct shared *lock, struct seat *seat)
{
	unsigned int number = recall(&lock->seats[seat->index].number);

	if (load(&lock->serving) == number)
		return true;
	if (compare_and_swap(&lock->next, wrap(number + 1), number))
		return false;

	guard_enter(seat);
	store(absent(lock, seat, number), seat->index + 1);
	guard_leave(seat);
	remember(&lock->seats[seat->index].marked, true);
	fence(); /* Mark before looking: either the caller sees the mark, or we see the call. */
	skip_absent(lock, seat);
	return false;
}

static inline bool reclaim_number(struct shared *lock, struct seat *seat, unsigned int *number)
{
	bool reclaimed;

	if (!recall(&lock->seats[seat->index].marked))
		return false;
	remember(&lock->seats[seat->index].marked, false);
	*number = recall(&lock->seats[seat->index].number);

	guard_enter(seat);
	reclaimed = compare_and_swap(absent(lock, seat, *number), seat->index + 1, 0);
	guard_leave(seat);
	return reclaimed;
}

#endif /* SYNCDEMO_TICKETS_H */
