// SPDX-License-Identifier: GPL-2.0
/*
 * The bakery as Andrews teaches it (1991), with no "choosing": a seat shows 1 while
 * it chooses. That is lower than any real number, so the others wait for it.
 *
 * Exclusion and progress hold, and nobody starves.
 */
#include "bakery.h"

static unsigned int choose_number(struct shared *lock, struct seat *seat)
{
	unsigned int mine;

	store(&lock->seats[seat->index].number, 1);
	fence(); /* Show it before reading the numbers. */
	mine = take_number(lock, seat);
	fence(); /* Show the real one before looking. */
	return mine;
}

static int bakery_andrews_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int mine = 0;
	int err = 0;

	while (!err && !(mine = choose_number(lock, seat)))
		err = let_numbers_fall(lock, seat);

	for (unsigned int other = 0; other < seat->count && !err; other++)
		if (other != seat->index)
			err = await(seat, goes_before(lock, seat, mine, other));
	return err;
}

ALGORITHM(bakery_andrews) = {
	.name = "bakery-andrews",
	.summary = "the bakery, showing number 1 in place of a choosing flag",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED_PER_SEAT(seats),
	.lock.acquire = bakery_andrews_acquire,
	.lock.release = drop_number,
	.lock.withdraw = withdraw_number,
};
