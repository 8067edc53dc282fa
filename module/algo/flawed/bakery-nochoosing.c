// SPDX-License-Identifier: GPL-2.0
/*
 * The bakery with no "choosing".
 *
 * A seat reads the numbers and pauses before it shows its own. Another takes the
 * same number, sees none, and enters. The first then wins the tie, and enters too.
 */
#include "bakery.h"

static int bakery_nochoosing_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int mine = take_number(lock, seat);
	int err = 0;

	fence();
	for (unsigned int other = 0; other < seat->count && !err; other++)
		if (other != seat->index)
			err = await(seat, goes_before(lock, seat, mine, other));
	return err;
}

ALGORITHM(bakery_nochoosing) = {
	.name = "bakery-nochoosing",
	.summary = "the bakery, with no wait for a seat that is choosing",
	.kind = SYNCDEMO_KIND_LOCK,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED_PER_SEAT(seats),
	.lock.acquire = bakery_nochoosing_acquire,
	.lock.release = drop_number,
	.lock.withdraw = withdraw_number,
};
