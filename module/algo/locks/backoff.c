// SPDX-License-Identifier: GPL-2.0
/*
 * Test-and-set with exponential backoff (Anderson, 1990): to lose a race is a sign
 * of a crowd, so stay away for longer each time.
 *
 * Exclusion and progress hold. It is even less fair than ttas, since those who have
 * waited longest try least often.
 */
#include "algorithm.h"

#define FIRST_PAUSE 4
#define LONGEST_PAUSE 64

struct shared {
	word held;
};

static int backoff_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int pause = FIRST_PAUSE;
	int err;

	do {
		err = await(seat, !load(&lock->held));
		if (err || !exchange(&lock->held, true))
			return err;
		delay(seat, pause);
		if (pause < LONGEST_PAUSE)
			pause *= 2;
		err = retry(seat);
	} while (!err);
	return err;
}

static void backoff_release(struct shared *lock, struct seat *seat)
{
	store(&lock->held, false);
}

ALGORITHM(backoff) = {
	.name = "backoff",
	.summary = "test-and-set with a delay that grows after each lost race",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = backoff_acquire,
	.lock.release = backoff_release,
	.lock.withdraw = nothing_to_withdraw,
};
