// SPDX-License-Identifier: GPL-2.0
/*
 * An array lock that never clears a slot, and so fails once it is round its ring.
 *
 * check: 1 exclusion +violated.*lines are left out
 */
#include "algorithm.h"

struct shared {
	word next, mine[4], go[256];
};

static void open_first(struct shared *l, const struct setup *setup)
{
	preset(&l->go[0], 1);
}

static int take(struct shared *l, struct seat *seat)
{
	unsigned int slot = fetch_inc(&l->next) % 256;

	remember(&l->mine[seat->index], slot);
	return await_value(seat, &l->go[slot], 1);
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->go[(recall(&l->mine[seat->index]) + 1) % 256], 1);
}

ALGORITHM(own) = {
	.name = "slots-stay",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 4,
	.init = open_first,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
