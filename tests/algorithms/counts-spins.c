// SPDX-License-Identifier: GPL-2.0
/*
 * A right lock with a local variable that grows.
 *
 * check: 3 inconclusive.*perhaps spins.*counts-spins.c:[0-9]+
 */
#include "algorithm.h"

struct shared {
	word held;
};

static int take(struct shared *l, struct seat *seat)
{
	for (unsigned int spins = 0; exchange(&l->held, 1); spins++) {
		int err = retry(seat);

		if (err)
			return err;
		delay(seat, spins);
	}
	return 0;
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "counts-spins",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
