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
	word drawing; /* guards next, where there is no fetch-and-add */
	struct {
		word number OWN_LINE; /* private: the number that the seat gave up */
		word undrawn; /* private: it gave up before it had drawn one */
		word left; /* private: it has marked a number absent since its last acquire */
		word marked; /* that number, until it is skipped; under the guard */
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
	unsigned int owner;

	guard_enter(seat);
	while ((owner = exchange(absent(lock, seat, load(&lock->serving)), 0))) {
		store(&lock->seats[owner - 1].marked, 0);
		fetch_inc(&lock->serving);
	}
	guard_leave(seat);
}

/* The caller has just called @number, and has passed a fence since. */
static inline void skip_if_absent(struct shared *lock, struct seat *seat, unsigned int number)
{
	if (load(absent(lock, seat, number)))
		skip_absent(lock, seat);
}

static inline int await_number(struct shared *lock, struct seat *seat, unsigned int number)
{
	int err = await_value(seat, &lock->serving, number);

	remember(&lock->seats[seat->index].number, err ? number : 0);
	return err;
}

/* Leaves no stale number behind, which the checker would count as another state. */
static inline unsigned int number_given_up(struct shared *lock, struct seat *seat)
{
	unsigned int number = recall(&lock->seats[seat->index].number);

	remember(&lock->seats[seat->index].number, 0);
	return number;
}

static inline bool mark_absent(struct shared *lock, struct seat *seat, unsigned int number)
{
	if (load(&lock->serving) == number)
		return true;
	guard_enter(seat);
	store(absent(lock, seat, number), seat->index + 1);
	store(&lock->seats[seat->index].marked, number);
	guard_leave(seat);
	remember(&lock->seats[seat->index].left, true);
	fence(); /* Mark before looking: either the caller sees the mark, or we see the call. */
	skip_absent(lock, seat);
	return false;
}

/* The last in line can simply put its number back. */
static inline bool abandon_number(struct shared *lock, struct seat *seat)
{
	unsigned int number = number_given_up(lock, seat);

	if (load(&lock->serving) != number &&
	    compare_and_swap(&lock->next, wrap(number + 1), number))
		return false;
	return mark_absent(lock, seat, number);
}

static inline bool reclaim_number(struct shared *lock, struct seat *seat, unsigned int *number)
{
	bool reclaimed;

	if (!recall(&lock->seats[seat->index].left))
		return false;
	remember(&lock->seats[seat->index].left, false);

	guard_enter(seat);
	*number = exchange(&lock->seats[seat->index].marked, 0);
	reclaimed = compare_and_swap(absent(lock, seat, *number), seat->index + 1, 0);
	guard_leave(seat);
	return reclaimed;
}

#endif /* SYNCDEMO_TICKETS_H */
