// SPDX-License-Identifier: GPL-2.0
/*
 * Test-and-set that hands the lock to a waiter at every 64th release, so nobody starves.
 * With the count cut short, somebody would.
 *
 * check: 0 starvation-freedom +ok for
 */
#include "algorithm.h"

struct shared {
	word held, releases, waits[2];
};

static int take(struct shared *l, struct seat *seat)
{
	int err;

	store(&l->waits[seat->index], 1);
	err = await(seat, !load(&l->waits[seat->index]) || !exchange(&l->held, 1));
	store(&l->waits[seat->index], 0);
	return err;
}

static void give(struct shared *l, struct seat *seat)
{
	if (fetch_add(&l->releases, 1) % 64 != 63 || !exchange(&l->waits[!seat->index], 0))
		store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "hands-over",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
