/* SPDX-License-Identifier: GPL-2.0 */
/*
 * How a waiter walks away from a ticket lock. The textbook's never does.
 *
 * A number that has been drawn will be called, so its owner either hands it
 * back or marks it absent, to be skipped. A seat that returns before then takes
 * up its old number again. So no seat ever has two, and however often seats
 * give up, the numbers in play fit a ring and never lap the one being served.
 */
#ifndef SYNCDEMO_ABSENCE_H
#define SYNCDEMO_ABSENCE_H

#include "algorithm.h"

/* A lock has ring_size() of these. All but absent are found by the seat's index. */
struct absence {
	word number OWN_LINE; /* private: the number that the seat gave up */
	word undrawn; /* private: it gave up before it had drawn one, where drawing can wait */
	word left; /* private: it has marked a number absent since its last acquire */
	word marked; /* that number, until it is skipped; under the guard */
	word absent OWN_LINE; /* by number: its owner's index + 1; set under the guard */
};

static inline word *absence_of(struct absence *seats, const struct seat *seat, unsigned int number)
{
	return &seats[number & (ring_size(seat->count) - 1)].absent;
}

/* While an absent number is being served there is no holder to race with. */
static inline void absence_skip(word *serving, struct absence *seats, struct seat *seat)
{
	unsigned int owner;

	guard_enter(seat);
	while ((owner = exchange(absence_of(seats, seat, load(serving)), 0))) {
		store(&seats[owner - 1].marked, 0);
		fetch_inc(serving);
	}
	guard_leave(seat);
}

/* The caller has just called @number, and has passed a fence since. */
static inline void absence_check(word *serving, struct absence *seats, struct seat *seat,
				 unsigned int number)
{
	if (load(absence_of(seats, seat, number)))
		absence_skip(serving, seats, seat);
}

/* For a wait that has been abandoned, so that the withdrawal knows which number it was. */
static inline void absence_keep_number(struct absence *seats, struct seat *seat,
				       unsigned int number)
{
	remember(&seats[seat->index].number, number);
}

/* Gives that number and leaves none behind, which the checker would count as a state. */
static inline unsigned int absence_take_number(struct absence *seats, struct seat *seat)
{
	unsigned int number = recall(&seats[seat->index].number);

	remember(&seats[seat->index].number, 0);
	return number;
}

/* Marks @number absent, or returns true if it has been called after all. */
static inline bool absence_mark(word *serving, struct absence *seats, struct seat *seat,
				unsigned int number)
{
	if (load(serving) == number)
		return true;
	guard_enter(seat);
	store(absence_of(seats, seat, number), seat->index + 1);
	store(&seats[seat->index].marked, number);
	guard_leave(seat);
	remember(&seats[seat->index].left, true);
	fence(); /* Mark before looking: either the caller sees the mark, or we see the call. */
	absence_skip(serving, seats, seat);
	return false;
}

/* A whole withdrawal. The last in line can simply put its number back. */
static inline bool absence_begin(word *next, word *serving, struct absence *seats,
				 struct seat *seat)
{
	unsigned int number = absence_take_number(seats, seat);

	if (load(serving) != number && compare_and_swap(next, wrap(number + 1), number))
		return false;
	return absence_mark(serving, seats, seat, number);
}

/* True if the seat has an absent @number that has not been skipped, and is now present. */
static inline bool absence_end(struct absence *seats, struct seat *seat, unsigned int *number)
{
	bool reclaimed;

	if (!recall(&seats[seat->index].left))
		return false;
	remember(&seats[seat->index].left, false);

	guard_enter(seat);
	*number = exchange(&seats[seat->index].marked, 0);
	reclaimed = compare_and_swap(absence_of(seats, seat, *number), seat->index + 1, 0);
	guard_leave(seat);
	return reclaimed;
}

#endif /* SYNCDEMO_ABSENCE_H */
