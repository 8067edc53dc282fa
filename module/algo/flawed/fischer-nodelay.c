// SPDX-License-Identifier: GPL-2.0
/*
 * Fischer's lock with no delay.
 *
 * Two seats see it free. One writes its name, reads it back and enters; then the
 * other does the same.
 */
#include "algorithm.h"

#define NOBODY 0

struct shared {
	word owner; /* an index + 1 */
};

static int fischer_nodelay_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index + 1;
	int err;

	do {
		err = await_value(seat, &lock->owner, NOBODY);
		if (err)
			break;
		store(&lock->owner, me);
		fence(); /* Or we would read our own store back, unseen by others. */
		if (load(&lock->owner) == me)
			return 0;
		err = retry(seat);
	} while (!err);
	return err;
}

static void fischer_nodelay_release(struct shared *lock, struct seat *seat)
{
	store(&lock->owner, NOBODY);
}

ALGORITHM(fischer_nodelay) = {
	.name = "fischer-nodelay",
	.summary = "Fischer, reading its name back at once",
	.kind = SYNCDEMO_KIND_LOCK,
	.flaws = SYNCDEMO_EXCLUSION,
	SHARED,
	.lock.acquire = fischer_nodelay_acquire,
	.lock.release = fischer_nodelay_release,
	.lock.withdraw = nothing_to_withdraw,
};
