// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's algorithm with its two stores the other way round.
 *
 * One seat offers the turn and pauses. The other offers it back, sees no flag and
 * enters. Then the first raises its flag, finds that the turn is its own, and
 * enters too.
 */
#include "algorithm.h"

struct shared {
	word wants[2];
	word turn;
};

static int peterson_swapped_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;

	store(&lock->turn, other);
	store(&lock->wants[me], true);
	fence(); /* Announce before looking, or store buffers let both in. */
	return await(seat, !load(&lock->wants[other]) || load(&lock->turn) == me);
}

static void peterson_swapped_release(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
}

ALGORITHM(peterson_swapped) = {
	.name = "peterson-swapped",
	.summary = "Peterson that writes the turn before its flag",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED,
	.lock.acquire = peterson_swapped_acquire,
	.lock.release = peterson_swapped_release,
};
