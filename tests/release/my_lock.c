// SPDX-License-Identifier: GPL-2.0
/* A user's own algorithm, which no catalogue has. */
#include "algorithm.h"

struct shared {
	word taken;
};

static int my_acquire(struct shared *lock, struct seat *seat)
{
	return await(seat, !exchange(&lock->taken, true));
}

static void my_release(struct shared *lock, struct seat *seat)
{
	store(&lock->taken, false);
}

ALGORITHM(my_lock) = {
	.name = "my-lock",
	.summary = "a user's lock",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED,
	.lock.acquire = my_acquire,
	.lock.release = my_release,
	.lock.withdraw = nothing_to_withdraw,
};
