// SPDX-License-Identifier: GPL-2.0
/*
 * A queue whose grant is not tied to one waiter. Two threads cannot break it.
 *
 * check: 1 3 threads.*violated
 * check --threads 2: 0 exclusion +ok
 */
#include "algorithm.h"

struct shared {
	word tail, grant[8];
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int ahead = exchange(&l->tail, seat->index + 1);
	int err = ahead ? await(seat, load(&l->grant[ahead - 1])) : 0;

	if (ahead)
		store(&l->grant[ahead - 1], 0);
	return err;
}

static void give(struct shared *l, struct seat *seat)
{
	if (!compare_and_swap(&l->tail, seat->index + 1, 0))
		store(&l->grant[seat->index], 1);
}

ALGORITHM(own) = {
	.name = "needs-three",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
