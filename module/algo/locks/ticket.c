// SPDX-License-Identifier: GPL-2.0
/*
 * The ticket lock (Reed and Kanodia, 1979): draw a number, and wait until it is
 * called.
 *
 * Exclusion and progress hold, and seats enter in the order that they drew.
 */
#include "absence.h"

struct shared {
	word next; /* the number that the next to come will draw */
	word serving; /* the number that may enter */
	struct absence seats[]; /* only for giving up */
};

static void ticket_init(struct shared *lock, const struct setup *setup)
{
	preset(&lock->next, FIRST_COUNT);
	preset(&lock->serving, FIRST_COUNT);
}

static int wait_until_called(struct shared *lock, struct seat *seat, unsigned int number)
{
	int err = await_value(seat, &lock->serving, number);

	if (err) /* It has given up; see below. */
		absence_keep_number(lock->seats, seat, number);
	return err;
}

static int ticket_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int number;

	number = fetch_inc(&lock->next);
	return wait_until_called(lock, seat, number);
}

/* Calls the next number. The result is only for giving up, below. */
static unsigned int ticket_release(struct shared *lock, struct seat *seat)
{
	return fetch_inc(&lock->serving) + 1;
}

/*
 * Giving up. The textbook ends above: its waiter never leaves the line. Here one
 * may, so its number has to be skipped, or given back to it if it returns in time.
 */

static bool ticket_withdraw(struct shared *lock, struct seat *seat)
{
	return absence_begin(&lock->next, &lock->serving, lock->seats, seat);
}

static int reclaim_or_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int number;

	if (absence_end(lock->seats, seat, &number))
		return wait_until_called(lock, seat, number);
	return ticket_acquire(lock, seat);
}

static void release_and_skip(struct shared *lock, struct seat *seat)
{
	absence_check(&lock->serving, lock->seats, seat, ticket_release(lock, seat));
}

ALGORITHM(ticket) = {
	.name = "ticket",
	.summary = "draw a number by fetch-and-add, and wait until it is called",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED_PER_SEAT(seats),
	.init = ticket_init,
	.lock.acquire = reclaim_or_acquire,
	.lock.release = release_and_skip,
	.lock.withdraw = ticket_withdraw,
};
