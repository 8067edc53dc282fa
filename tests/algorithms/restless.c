// SPDX-License-Identifier: GPL-2.0
/*
 * The condition counts, so a thread that has gone to sleep never gets to 50.
 *
 * check: 2 restless.c:[0-9]+: .*changes though no word does
 */
#include "algorithm.h"

struct shared {
	word held;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int calm = 0;

	return await(seat, (calm = load(&l->held) ? 0 : calm + (calm < 50)) == 50 &&
				   !exchange(&l->held, 1));
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "restless",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
