// SPDX-License-Identifier: GPL-2.0
/*
 * Wait for the other's flag to be down, then raise your own.
 *
 * Both can look before either has raised a flag, and then both enter.
 */
#include "algorithm.h"

struct shared {
	word wants[2];
};

static int check_then_set_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;
	int err = await(seat, !load(&lock->wants[other]));

	if (!err)
		store(&lock->wants[me], true);
	return err;
}

static void check_then_set_release(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
}

ALGORITHM(check_then_set) = {
	.name = "check-then-set",
	.summary = "looks at the other's flag, then raises its own",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED,
	.lock.acquire = check_then_set_acquire,
	.lock.release = check_then_set_release,
	.lock.withdraw = nothing_to_withdraw,
};
