// SPDX-License-Identifier: GPL-2.0
/*
 * The bakery with no rule for equal numbers.
 *
 * Two seats that choose at the same time take the same number. Neither is ahead of
 * the other, so both enter.
 */
#include "bakery.h"

static bool is_not_behind(struct shared *lock, struct seat *seat, unsigned int mine,
			  unsigned int other)
{
	unsigned int theirs = load(&lock->seats[other].number);

	return !theirs || mine <= theirs;
}

static int bakery_notiebreak_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, mine;
	int err = 0;

	store(&lock->seats[me].choosing, true);
	fence(); /* Say so before reading the numbers. */
	mine = take_number(lock, seat);
	store(&lock->seats[me].choosing, false);
	fence(); /* Show the number before looking. */

	for (unsigned int other = 0; other < seat->count && !err; other++) {
		if (other == me)
			continue;
		err = await_value(seat, &lock->seats[other].choosing, false);
		if (!err)
			err = await(seat, is_not_behind(lock, seat, mine, other));
	}
	return err;
}

ALGORITHM(bakery_notiebreak) = {
	.name = "bakery-notiebreak",
	.summary = "the bakery, with equal numbers both let in",
	.kind = SYNCDEMO_KIND_LOCK,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED_PER_SEAT(seats),
	.lock.acquire = bakery_notiebreak_acquire,
	.lock.release = drop_number,
	.lock.withdraw = withdraw_number,
};
