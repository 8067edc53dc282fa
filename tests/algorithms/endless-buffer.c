// SPDX-License-Identifier: GPL-2.0
/*
 * A right lock whose waiter stores again and again, and so fills any buffer.
 *
 * check --memory tso: 0 exclusion +ok with store buffers of (8|16|32|64)
 */
#include "algorithm.h"

struct shared {
	word held, waiting;
};

static int take(struct shared *l, struct seat *seat)
{
	while (load(&l->held) || exchange(&l->held, 1)) {
		int err = retry(seat);

		if (err)
			return err;
		store(&l->waiting, 1);
	}
	return 0;
}

static void give(struct shared *l, struct seat *seat)
{
	store(&l->held, 0);
}

ALGORITHM(own) = {
	.name = "endless-buffer",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	SHARED,
	.lock.acquire = take,
	.lock.release = give,
};
