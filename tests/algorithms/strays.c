// SPDX-License-Identifier: GPL-2.0
/*
 * With three threads the index is one past its array, and names the next member.
 *
 * check --threads 3: 2 strays.c:[0-9]+: thread 2 .*out of range for nodes
 */
#include "algorithm.h"

struct shared {
	struct node {
		word visits, flag;
	} nodes[2];
	word spare[2], held;
};

static int take(struct shared *l, struct seat *seat)
{
	struct node *mine = &l->nodes[seat->index];

	store(&mine->flag, 1);
	return await(seat, !exchange(&l->held, 1));
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "strays",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
