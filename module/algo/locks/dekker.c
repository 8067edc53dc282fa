// SPDX-License-Identifier: GPL-2.0
/*
 * Dekker's algorithm, the first correct lock of loads and stores (published by
 * Dijkstra, 1965). Two seats raise their flags; if both are up, the one whose turn
 * it is not lowers its own until the turn comes.
 *
 * Exclusion and progress hold, and nobody starves.
 */
#include "algorithm.h"

struct shared {
	word wants[2];
	word turn;
	word withdrew[2]; /* private: since the seat was last inside */
};

/* A withdrawal can give the turn to one that is just leaving, and will never give it back. */
static bool withdrew_and_alone(struct shared *lock, struct seat *seat)
{
	return recall(&lock->withdrew[seat->index]) && !load(&lock->wants[1 - seat->index]);
}

static int dekker_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index, other = 1 - me;
	int err = 0;

	store(&lock->wants[me], true);
	fence(); /* Announce before looking. */
	while (!err && load(&lock->wants[other])) {
		if (load(&lock->turn) == me) {
			err = retry(seat);
			continue;
		}
		store(&lock->wants[me], false);
		err = await(seat, load(&lock->turn) == me || withdrew_and_alone(lock, seat));
		store(&lock->wants[me], true);
		fence(); /* Likewise. */
	}
	return err;
}

static void dekker_release(struct shared *lock, struct seat *seat)
{
	store(&lock->turn, 1 - seat->index);
	store(&lock->wants[seat->index], false);
	remember(&lock->withdrew[seat->index], false);
}

/* The other may step back for us until our flag is down, so the turn comes last. */
static bool dekker_withdraw(struct shared *lock, struct seat *seat)
{
	store(&lock->wants[seat->index], false);
	store(&lock->turn, 1 - seat->index);
	remember(&lock->withdrew[seat->index], true);
	return false;
}

ALGORITHM(dekker) = {
	.name = "dekker",
	.summary = "two flags, and a turn that says who steps back",
	.kind = SYNCDEMO_KIND_LOCK,
	.max_seats = 2,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED,
	.lock.acquire = dekker_acquire,
	.lock.release = dekker_release,
	.lock.withdraw = dekker_withdraw,
};
