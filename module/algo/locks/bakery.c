// SPDX-License-Identifier: GPL-2.0
/*
 * Lamport's bakery (1974): take a number higher than any that you see, and wait for
 * all who have lower ones. Two can take the same, so the seat breaks the tie; and
 * one that is still choosing may yet come out lower, so wait for it to finish.
 *
 * Exclusion and progress hold and seats enter in order, with loads and stores only.
 */
#include "bakery.h"

static unsigned int choose_number(struct shared *lock, struct seat *seat)
{
	unsigned int mine;

	store(&lock->seats[seat->index].choosing, true);
	fence(); /* Say so before reading the numbers. */
	mine = take_number(lock, seat);
	store(&lock->seats[seat->index].choosing, false);
	fence(); /* Show the number before looking. */
	return mine;
}

static int bakery_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, mine = 0;
	int err = 0;

	while (!err && !(mine = choose_number(lock, seat)))
		err = let_numbers_fall(lock, seat);

	for (unsigned int other = 0; other < seat->count && !err; other++) {
		if (other == me)
			continue;
		err = await_value(seat, &lock->seats[other].choosing, false);
		if (!err)
			err = await(seat, goes_before(lock, seat, mine, other));
	}
	return err;
}

ALGORITHM(bakery) = {
	.name = "bakery",
	.summary = "take a number above all others, and wait for the lower ones",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED_PER_SEAT(seats),
	.lock.acquire = bakery_acquire,
	.lock.release = drop_number,
	.lock.withdraw = withdraw_number,
};
