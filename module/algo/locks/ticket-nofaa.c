// SPDX-License-Identifier: GPL-2.0
/*
 * The ticket lock for a machine with no fetch-and-add: the number is drawn under a
 * small test-and-set lock.
 *
 * Exclusion and progress hold. Those who have a number are served in order, but a
 * seat can lose every race to draw one.
 */
#include "tickets.h"

static int ticket_nofaa_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int number;

	if (!reclaim_number(lock, seat, &number)) {
		int err = await(seat, !exchange(&lock->drawing, true));

		remember(&lock->seats[seat->index].undrawn, err != 0);
		if (err)
			return err;
		number = load(&lock->next);
		store(&lock->next, wrap(number + 1));
		store(&lock->drawing, false);
	}
	return await_number(lock, seat, number);
}

static void ticket_nofaa_release(struct shared *lock, struct seat *seat)
{
	unsigned int called = wrap(load(&lock->serving) + 1);

	store(&lock->serving, called);
	fence(); /* Call before looking for a mark; see absence_mark(). */
	skip_if_absent(lock, seat, called);
}

static bool ticket_nofaa_withdraw(struct shared *lock, struct seat *seat)
{
	if (recall(&lock->seats[seat->index].undrawn)) {
		remember(&lock->seats[seat->index].undrawn, false);
		return false;
	}
	return mark_absent(lock, seat, number_given_up(lock, seat));
}

ALGORITHM(ticket_nofaa) = {
	.name = "ticket-nofaa",
	.summary = "a ticket lock whose numbers are drawn under test-and-set",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED_PER_SEAT(seats),
	.init = tickets_init,
	.lock.acquire = ticket_nofaa_acquire,
	.lock.release = ticket_nofaa_release,
	.lock.withdraw = ticket_nofaa_withdraw,
};
