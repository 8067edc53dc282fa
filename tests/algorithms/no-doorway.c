// SPDX-License-Identifier: GPL-2.0
/*
 * Test-and-set is not FIFO, however it waits.
 *
 * check: 1 fifo +violated
 */
#include "algorithm.h"

struct shared {
	word held;
};

static int take(struct shared *l, struct seat *seat)
{
	await_briefly(seat, !exchange(&l->held, 1));
	return 0;
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "no-doorway",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_FIFO,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
