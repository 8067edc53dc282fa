// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's algorithm exactly as it is printed, with no fence.
 *
 * It is right if every store is seen at once. A real CPU lets a load pass an earlier
 * store, so each seat can read the other's flag as down while its own is still in
 * a store buffer. Compare "check" with "check --memory tso".
 */
#include "algorithm.h"

struct shared {
	word wants[2];
	word turn;
};

static int peterson_nofence_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;

	store(&lock->wants[me], true);
	store(&lock->turn, other);
	return await(seat, !load(&lock->wants[other]) || load(&lock->turn) == me);
}

static void peterson_nofence_release(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
}

ALGORITHM(peterson_nofence) = {
	.name = "peterson-nofence",
	.summary = "Peterson with no fence: right on paper, wrong on a CPU",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED,
	.lock.acquire = peterson_nofence_acquire,
	.lock.release = peterson_nofence_release,
};
