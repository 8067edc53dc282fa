// SPDX-License-Identifier: GPL-2.0
/*
 * A lock whose one word is odd while it is held, and only ever rises. It starves.
 *
 * check: 1 starvation-freedom +violated
 */
#include "algorithm.h"

struct shared {
	word version;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int seen;

	return await(seat, !((seen = load(&l->version)) & 1) &&
				   compare_and_swap(&l->version, seen, seen + 1));
}

static void give(struct shared *l, struct seat *seat)
{
	fetch_add(&l->version, 1);
}

ALGORITHM(own) = {
	.name = "versioned",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
