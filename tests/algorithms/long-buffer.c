// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's lock with no fence. A store buffer that is full is no fence either.
 *
 * check --memory tso: 1 exclusion +violated
 */
#include "algorithm.h"

struct shared {
	word wants[2], turn, notes[2][12];
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int me = seat->index;

	store(&l->wants[me], 1);
	store(&l->turn, !me);
	for (int i = 0; i < 12; i++)
		store(&l->notes[me][i], 1);
	return await(seat, !load(&l->wants[!me]) || load(&l->turn) == me);
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->wants[seat->index], 0);
}

ALGORITHM(own) = {
	.name = "long-buffer",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
