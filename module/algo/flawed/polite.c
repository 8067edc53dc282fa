// SPDX-License-Identifier: GPL-2.0
/*
 * Raise your flag; while the other's is up too, lower yours and raise it again.
 *
 * Exclusion holds and nobody is ever blocked. But two seats that keep in step give
 * way to each other for ever: a livelock. Real timing soon breaks the step, so
 * stress seldom sees it.
 */
#include "algorithm.h"

struct shared {
	word wants[2];
};

static int polite_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;

	store(&lock->wants[me], true);
	fence();
	while (load(&lock->wants[other])) {
		int err;

		store(&lock->wants[me], false);
		err = retry(seat);
		if (err)
			return err;
		store(&lock->wants[me], true);
		fence();
	}
	return 0;
}

static void polite_release(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
}

ALGORITHM(polite) = {
	.name = "polite",
	.summary = "lowers and raises its flag while the other's is up",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.flaws = SYNCDEMO_PROGRESS,
	SHARED,
	.lock.acquire = polite_acquire,
	.lock.release = polite_release,
	.lock.withdraw = nothing_to_withdraw,
};
