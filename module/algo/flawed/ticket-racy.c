// SPDX-License-Identifier: GPL-2.0
/*
 * The ticket lock, with the number read and increased in two steps.
 *
 * Two seats can draw the same number, and are then called together.
 */
#include "algorithm.h"

struct shared {
	word next;
	word serving;
};

static int ticket_racy_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int number = load(&lock->next);

	store(&lock->next, wrap(number + 1));
	return await(seat, reached(load(&lock->serving), number));
}

static void ticket_racy_release(struct shared *lock, struct seat *seat)
{
	fetch_inc(&lock->serving);
}

ALGORITHM(ticket_racy) = {
	.name = "ticket-racy",
	.summary = "a ticket lock that draws its number in two steps",
	.kind = SYNCDEMO_KIND_LOCK,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED,
	.lock.acquire = ticket_racy_acquire,
	.lock.release = ticket_racy_release,
};
