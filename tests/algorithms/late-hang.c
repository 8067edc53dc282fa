// SPDX-License-Identifier: GPL-2.0
/*
 * The 700th release forgets to release.
 *
 * check: 1 progress +violated
 */
#include "algorithm.h"

struct shared {
	word held, releases;
};

static int take(struct shared *l, struct seat *seat)
{
	return await(seat, !exchange(&l->held, 1));
}

static void give(struct shared *l, struct seat *seat)
{
	if (fetch_inc(&l->releases) != 699)
		store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "late-hang",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
