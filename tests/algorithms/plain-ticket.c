// SPDX-License-Identifier: GPL-2.0
/*
 * The ticket lock of the textbooks, which has never heard of wrap().
 *
 * check: 0 3 threads.*starvation-freedom +ok for [0-9,]+ turns.*fifo +ok for
 * check --threads 2: 0 exclusion +ok for [0-9]+,[0-9]{3} turns
 * check --rounds 2: 0 starvation-freedom +ok for 2 rounds
 */
#include "algorithm.h"

struct shared {
	word next, serving;
};

static int take(struct shared *l, struct seat *seat)
{
	return await_value(seat, &l->serving, fetch_inc(&l->next));
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->serving, load(&l->serving) + 1);
}

ALGORITHM(own) = {
	.name = "plain-ticket",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
