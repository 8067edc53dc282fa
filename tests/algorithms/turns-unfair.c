// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's lock until its 100th release, and from then on test-and-set.
 * Narrowed counters never get there.
 *
 * check: 3 overtaking rises with the bound
 */
#include "algorithm.h"

struct shared {
	word wants[2], turn, held, releases;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int me = seat->index;

	if (load(&l->releases) < 100) {
		int err;

		store(&l->wants[me], 1);
		store(&l->turn, !me);
		err = await(seat, !load(&l->wants[!me]) || load(&l->turn) == me);
		if (err)
			return err;
	}
	return await(seat, !exchange(&l->held, 1));
}

static void give(struct shared *l, struct seat *seat)
{
	fetch_inc(&l->releases);
	store(&l->held, 0);
	store(&l->wants[seat->index], 0);
}

ALGORITHM(own) = {
	.name = "turns-unfair",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
