// SPDX-License-Identifier: GPL-2.0
/*
 * A recursive lock: it knows its owner, who may take it again, and it is free when
 * every acquire has had its release.
 *
 * Exclusion and progress hold. A waiter can lose every race.
 */
#include "algorithm.h"

#define NOBODY 0

struct shared {
	word owner; /* the holder's index + 1 */
	word depth; /* guarded by the lock itself */
};

static int recursive_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index + 1;

	/* Only this seat writes its own name, so no race can fool the test. */
	if (load(&lock->owner) != me) {
		int err = await(seat, compare_and_swap(&lock->owner, NOBODY, me));

		if (err)
			return err;
	}
	store(&lock->depth, load(&lock->depth) + 1);
	return 0;
}

static void recursive_release(struct shared *lock, struct seat *seat)
{
	unsigned int depth = load(&lock->depth);

	store(&lock->depth, depth - 1);
	if (depth == 1)
		store(&lock->owner, NOBODY);
}

ALGORITHM(recursive) = {
	.name = "recursive",
	.summary = "an owner and a depth, so that the holder may acquire again",
	.kind = SYNCDEMO_KIND_LOCK,
	.traits = SYNCDEMO_TRAIT_RECURSIVE,
	SHARED,
	.lock.acquire = recursive_acquire,
	.lock.release = recursive_release,
	.lock.withdraw = nothing_to_withdraw,
};
