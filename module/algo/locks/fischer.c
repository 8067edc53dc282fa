// SPDX-License-Identifier: GPL-2.0
/*
 * Fischer's lock (1985), with one word and a clock: write your name, wait until any
 * rival that also saw the lock free must have written, and enter if your name stands.
 *
 * Progress holds, and a seat can starve. Exclusion holds only while no seat is held
 * up between its load and its store for longer than the delay; preemption breaks it.
 */
#include "algorithm.h"

#define NOBODY 0
#define LONGER_THAN_A_STORE 256

struct shared {
	word owner; /* an index + 1 */
};

static int fischer_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index + 1;
	int err;

	do {
		err = await_value(seat, &lock->owner, NOBODY);
		if (err)
			break;
		store(&lock->owner, me);
		fence(); /* Or we would read our own store back, unseen by others. */
		delay(seat, LONGER_THAN_A_STORE);
		if (load(&lock->owner) == me)
			return 0;
		err = retry(seat);
	} while (!err);
	return err;
}

static void fischer_release(struct shared *lock, struct seat *seat)
{
	store(&lock->owner, NOBODY);
}

ALGORITHM(fischer) = {
	.name = "fischer",
	.summary = "one word, and a delay that outlasts a rival's write",
	.kind = SYNCDEMO_KIND_LOCK,
	.traits = SYNCDEMO_TRAIT_TIMED,
	SHARED,
	.lock.acquire = fischer_acquire,
	.lock.release = fischer_release,
	.lock.withdraw = nothing_to_withdraw,
};
