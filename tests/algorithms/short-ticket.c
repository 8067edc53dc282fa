// SPDX-License-Identifier: GPL-2.0
/*
 * A ticket kept in 16 bits. The lock hangs after 65,536 turns, which no search gets to.
 *
 * check --threads 2: 0 progress +ok for [0-9,]+ turns.*set forward to [0-9,]+, it fails
 */
#include "algorithm.h"

struct shared {
	word next, serving;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned short mine = fetch_inc(&l->next);

	return await_value(seat, &l->serving, mine);
}

static void give(struct shared *l, struct seat *seat)
{
	fetch_inc(&l->serving);
}

ALGORITHM(own) = {
	.name = "short-ticket",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
