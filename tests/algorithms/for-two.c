// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's lock, whose descriptor does not say that it is for two.
 *
 * check: 0 2 threads.*add .max_seats = 2
 * check --threads 3: 2 for-two.c:[0-9]+: thread 2 .*out of range.*max_seats
 */
#include "algorithm.h"

struct shared {
	word wants[2], turn;
};

static int take(struct shared *l, struct seat *seat)
{
	unsigned int me = seat->index;

	store(&l->wants[me], 1);
	store(&l->turn, !me);
	return await(seat, !load(&l->wants[!me]) || load(&l->turn) == me);
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->wants[seat->index], 0);
}

ALGORITHM(own) = {
	.name = "for-two",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
