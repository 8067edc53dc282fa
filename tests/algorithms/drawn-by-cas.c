// SPDX-License-Identifier: GPL-2.0
/*
 * A thread can lose every race for a number, and so starve before its doorway ends.
 *
 * check: 1 starvation-freedom +violated
 */
#include "algorithm.h"

struct shared {
	word next, serving;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int mine;

	while (mine = load(&l->next), !compare_and_swap(&l->next, mine, mine + 1))
		breathe(seat);
	return await_value(seat, &l->serving, mine);
}

static void give(struct shared *l, struct seat *seat)
{
	fetch_add(&l->serving, 1);
}

ALGORITHM(own) = {
	.name = "drawn-by-cas",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
