// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's algorithm, but each seat takes the turn instead of offering it.
 *
 * The later of the two always finds that the turn is its own, and walks in on the
 * earlier.
 */
#include "algorithm.h"

struct shared {
	word wants[2];
	word turn;
};

static int peterson_selfish_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;

	store(&lock->wants[me], true);
	store(&lock->turn, me);
	fence(); /* Announce before looking, or store buffers let both in. */
	return await(seat, !load(&lock->wants[other]) || load(&lock->turn) == me);
}

static void peterson_selfish_release(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
}

ALGORITHM(peterson_selfish) = {
	.name = "peterson-selfish",
	.summary = "Peterson that takes the turn instead of giving it",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED,
	.lock.acquire = peterson_selfish_acquire,
	.lock.release = peterson_selfish_release,
};
