// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's lock with the compiler's fence.
 *
 * check --memory tso: 0 exclusion +ok
 */
#include <stdatomic.h>

#include "algorithm.h"

struct shared {
	word wants[2], turn;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int me = seat->index;

	store(&l->wants[me], 1);
	store(&l->turn, !me);
	__sync_synchronize();
	return await(seat, !load(&l->wants[!me]) || load(&l->turn) == me);
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->wants[seat->index], 0);
}

ALGORITHM(own) = {
	.name = "builtin-fence",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
