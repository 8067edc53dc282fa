// SPDX-License-Identifier: GPL-2.0
/*
 * Peterson's algorithm (1981), for two seats and with loads and stores only: raise
 * your flag and offer the other the turn. Whoever offers last waits.
 *
 * Exclusion and progress hold, and nobody starves.
 */
#include "algorithm.h"

struct shared {
	word wants[2];
	word turn;
};

static int peterson_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;

	store(&lock->wants[me], true);
	store(&lock->turn, other);
	fence(); /* Announce before looking, or store buffers let both in. */
	return await(seat, !load(&lock->wants[other]) || load(&lock->turn) == me);
}

static void peterson_release(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
}

static bool peterson_withdraw(struct shared *lock, struct seat *seat)
{
	peterson_release(lock, seat);
	return false;
}

ALGORITHM(peterson) = {
	.name = "peterson",
	.summary = "two flags and a turn; the last to yield waits",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED,
	.lock.acquire = peterson_acquire,
	.lock.release = peterson_release,
	.lock.withdraw = peterson_withdraw,
};
