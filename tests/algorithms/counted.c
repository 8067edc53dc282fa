// SPDX-License-Identifier: GPL-2.0
/*
 * Test-and-set starves, whatever it counts on the side.
 *
 * check: 1 starvation-freedom +violated.*laps were replayed
 * check --rounds 3: 3 overtaking rises with the bound
 */
#include "algorithm.h"

struct shared {
	word held, acquisitions;
};

static int take(struct shared *l, struct seat *seat)
{
	return await(seat, !exchange(&l->held, 1));
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->acquisitions, load(&l->acquisitions) + 1);
	store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "counted",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
