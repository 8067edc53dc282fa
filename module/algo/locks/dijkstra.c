// SPDX-License-Identifier: GPL-2.0
/*
 * Dijkstra's algorithm (1965), the first for n seats. Take the turn when its owner
 * is idle; then claim the lock, and enter if no other seat claims it too.
 *
 * The claims give exclusion, and the turn gives progress. A seat can starve.
 */
#include "algorithm.h"

struct shared {
	word turn;
	struct {
		word wants;
		word claims;
	} seats[];
};

static bool claims_alone(struct shared *lock, struct seat *seat)
{
	for (unsigned int other = 0; other < seat->count; other++)
		if (other != seat->index && load(&lock->seats[other].claims))
			return false;
	return true;
}

static int dijkstra_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int me = seat->index;
	int err;

	store(&lock->seats[me].wants, true);
	do {
		if (load(&lock->turn) != me) {
			err = await(seat, !load(&lock->seats[load(&lock->turn)].wants));
			if (err)
				break;
			store(&lock->turn, me);
		}
		store(&lock->seats[me].claims, true);
		fence(); /* Claim before looking. */
		if (claims_alone(lock, seat))
			return 0;
		store(&lock->seats[me].claims, false);
		err = retry(seat);
	} while (!err);
	return err;
}

static void dijkstra_release(struct shared *lock, struct seat *seat)
{
	store(&lock->seats[seat->index].claims, false);
	store(&lock->seats[seat->index].wants, false);
}

static bool dijkstra_withdraw(struct shared *lock, struct seat *seat)
{
	dijkstra_release(lock, seat);
	return false;
}

ALGORITHM(dijkstra) = {
	.name = "dijkstra",
	.summary = "the 1965 lock for n: take the turn, then claim",
	.kind = SYNCDEMO_KIND_LOCK,
	SHARED_PER_SEAT(seats),
	.lock.acquire = dijkstra_acquire,
	.lock.release = dijkstra_release,
	.lock.withdraw = dijkstra_withdraw,
};
