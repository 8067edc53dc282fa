// SPDX-License-Identifier: GPL-2.0
/*
 * Test-and-set with bounded waiting (Burns, 1978): the leaver does not free the
 * lock if somebody waits, but hands it to the next waiter round the table.
 *
 * Exclusion and progress hold, and a waiter is overtaken at most n - 1 times.
 */
#include "algorithm.h"

struct shared {
	word held;
	struct {
		word waiting;
	} seats[];
};

static int tas_bounded_acquire(struct shared *lock, struct seat *seat)
{
	word *waiting = &lock->seats[seat->index].waiting;
	int err;

	store(waiting, true);
	err = await(seat, !load(waiting) || !exchange(&lock->held, true));
	if (!err)
		store(waiting, false);
	return err;
}

static void tas_bounded_release(struct shared *lock, struct seat *seat)
{
	for (unsigned int i = 1; i < seat->count; i++) {
		word *waiting = &lock->seats[(seat->index + i) % seat->count].waiting;

		/* A plain store would do, if waiters never gave up. */
		if (compare_and_swap(waiting, true, false))
			return;
	}
	store(&lock->held, false);
}

static bool tas_bounded_withdraw(struct shared *lock, struct seat *seat)
{
	return !exchange(&lock->seats[seat->index].waiting, false);
}

ALGORITHM(tas_bounded) = {
	.name = "tas-bounded",
	.summary = "test-and-set, handed on to the next waiter in cyclic order",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	SHARED_PER_SEAT(seats),
	.lock.acquire = tas_bounded_acquire,
	.lock.release = tas_bounded_release,
	.lock.withdraw = tas_bounded_withdraw,
};
