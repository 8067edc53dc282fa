/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For variants of locks/ticket.c: its words, and absence.h in terms of them.
 */
#ifndef SYNCDEMO_TICKETS_H
#define SYNCDEMO_TICKETS_H

#include "absence.h"

struct shared {
	word next;
	word serving;
	word drawing; /* guards next, where there is no fetch-and-add */
	struct absence seats[];
};

static inline void tickets_init(struct shared *lock, const struct setup *setup)
{
	preset(&lock->next, FIRST_COUNT);
	preset(&lock->serving, FIRST_COUNT);
}

static inline int await_number(struct shared *lock, struct seat *seat, unsigned int number)
{
	int err = await_value(seat, &lock->serving, number);

	absence_keep_number(lock->seats, seat, err ? number : 0);
	return err;
}

static inline word *absent(struct shared *lock, const struct seat *seat, unsigned int number)
{
	return absence_of(lock->seats, seat, number);
}

static inline void skip_absent(struct shared *lock, struct seat *seat)
{
	absence_skip(&lock->serving, lock->seats, seat);
}

static inline void skip_if_absent(struct shared *lock, struct seat *seat, unsigned int number)
{
	absence_check(&lock->serving, lock->seats, seat, number);
}

static inline unsigned int number_given_up(struct shared *lock, struct seat *seat)
{
	return absence_take_number(lock->seats, seat);
}

static inline bool mark_absent(struct shared *lock, struct seat *seat, unsigned int number)
{
	return absence_mark(&lock->serving, lock->seats, seat, number);
}

static inline bool abandon_number(struct shared *lock, struct seat *seat)
{
	return absence_begin(&lock->next, &lock->serving, lock->seats, seat);
}

static inline bool reclaim_number(struct shared *lock, struct seat *seat, unsigned int *number)
{
	return absence_end(lock->seats, seat, number);
}

#endif /* SYNCDEMO_TICKETS_H */
