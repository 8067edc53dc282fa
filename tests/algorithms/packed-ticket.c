// SPDX-License-Identifier: GPL-2.0
/*
 * A ticket lock with both numbers in one word, compared with >=.
 *
 * check --threads 2: 0 starvation-freedom +ok for .* turns
 */
#include "algorithm.h"

struct shared {
	word halves;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int mine = fetch_add(&l->halves, 1 << 16) >> 16;

	return await(seat, (load(&l->halves) & 0xffff) >= mine);
}

static void give(struct shared *l, struct seat *seat)
{
	fetch_inc(&l->halves);
}

ALGORITHM(own) = {
	.name = "packed-ticket",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
