// SPDX-License-Identifier: GPL-2.0
/*
 * Raise your flag, then wait for the other's to fall: one of the failed attempts
 * that Dijkstra sets out on the way to Dekker's algorithm.
 *
 * Exclusion holds. But if both raise their flags before either looks, each waits
 * for the other for ever: a deadlock. Like most first attempts it has no
 * withdrawal, so giving up a wait poisons the lock.
 */
#include "algorithm.h"

struct shared {
	word wants[2];
};

static int set_then_check_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;

	store(&lock->wants[me], true);
	fence();
	return await(seat, !load(&lock->wants[other]));
}

static void set_then_check_release(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
}

ALGORITHM(set_then_check) = {
	.name = "set-then-check",
	.summary = "raises its flag, then waits for the other's to fall",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.flaws = SYNCDEMO_PROGRESS,
	SHARED,
	.lock.acquire = set_then_check_acquire,
	.lock.release = set_then_check_release,
};
