// SPDX-License-Identifier: GPL-2.0
/*
 * The release counts up, and never clears the flag above the count.
 *
 * check: 1 progress +violated
 */
#include "algorithm.h"

struct shared {
	word state;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int seen;

	return await(seat, !((seen = load(&l->state)) & 0x100) &&
				   compare_and_swap(&l->state, seen, seen | 0x100));
}

static void give(struct shared *l, struct seat *seat)
{
	fetch_inc(&l->state);
}

ALGORITHM(own) = {
	.name = "flag-stays",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
