// SPDX-License-Identifier: GPL-2.0
/*
 * A waiter says that it sleeps after it has looked, and the release can come between.
 *
 * check: 1 progress +violated: lost wake-up
 */
#include "algorithm.h"

struct shared {
	word held, asleep[2];
};

static int take(struct shared *l, struct seat *seat)
{
	int err = 0;

	while (!err && exchange(&l->held, 1)) {
		store(&l->asleep[seat->index], 1);
		err = await_value(seat, &l->asleep[seat->index], 0);
	}
	return err;
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->held, 0);
	store(&l->asleep[!seat->index], 0);
}

ALGORITHM(own) = {
	.name = "misses-wake",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
