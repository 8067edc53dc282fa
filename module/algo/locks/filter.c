// SPDX-License-Identifier: GPL-2.0
/*
 * The filter lock (Peterson, 1981): n - 1 waiting rooms in a row, each of which
 * holds back the last seat to have come into it.
 *
 * Exclusion and progress hold and nobody starves, though a slow seat can be
 * overtaken any number of times. An acquire takes n * n steps.
 */
#include "algorithm.h"

struct shared {
	word unused; /* C wants a member before a flexible array */
	struct {
		word level; /* by seat: the room that it has reached, or 0 */
		word last; /* by room: who came in last */
	} seats[];
};

static int filter_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index;
	int err = 0;

	for (unsigned int room = 1; room < seat->count && !err; room++) {
		store(&lock->seats[me].level, room);
		store(&lock->seats[room].last, me);
		fence(); /* Announce before looking. */
		for (unsigned int other = 0; other < seat->count && !err; other++)
			if (other != me)
				err = await(seat, load(&lock->seats[other].level) < room ||
							  load(&lock->seats[room].last) != me);
	}
	return err;
}

static void filter_release(struct shared *lock, struct seat *seat)
{
	store(&lock->seats[seat->index].level, 0);
}

static bool filter_withdraw(struct shared *lock, struct seat *seat)
{
	filter_release(lock, seat);
	return false;
}

ALGORITHM(filter) = {
	.name = "filter",
	.summary = "Peterson's tie-breaker, once for each of n - 1 levels",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 256,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED_PER_SEAT(seats),
	.lock.acquire = filter_acquire,
	.lock.release = filter_release,
	.lock.withdraw = filter_withdraw,
};
