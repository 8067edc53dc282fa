// SPDX-License-Identifier: GPL-2.0
/*
 * The ticket lock (Reed and Kanodia, 1979): draw a number, and wait until it is
 * called.
 *
 * Exclusion and progress hold, and seats enter in the order that they drew.
 * The textbook's waiter never gives up; tickets.h deals with one that does.
 */
#include "tickets.h"

static int ticket_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int number;

	if (!reclaim_number(lock, seat, &number))
		number = fetch_inc(&lock->next);
	return await_number(lock, seat, number);
}

static void ticket_release(struct shared *lock, struct seat *seat)
{
	unsigned int called = fetch_inc(&lock->serving) + 1;

	skip_if_absent(lock, seat, called);
}

ALGORITHM(ticket) = {
	.name = "ticket",
	.summary = "draw a number by fetch-and-add, and wait until it is called",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED_PER_SEAT(seats),
	.init = tickets_init,
	.lock.acquire = ticket_acquire,
	.lock.release = ticket_release,
	.lock.withdraw = abandon_number,
};
