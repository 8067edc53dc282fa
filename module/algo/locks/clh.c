// SPDX-License-Identifier: GPL-2.0
/*
 * The CLH queue lock (Craig; Landin and Hagersten; 1993): swap your node into the
 * tail, and watch the node that was there. On leaving, take that one for next time,
 * since your successor may still be watching yours.
 *
 * Exclusion and progress hold, and seats enter in order. One that gives up leaves
 * its predecessor's name in its node, for its successor to watch instead.
 */
#include "algorithm.h"

enum {
	FREE,
	BUSY,
	FORWARD /* + the node to watch instead */
};

struct shared {
	word tail;
	word spare OWN_LINE; /* n seats need n + 1 nodes */
	struct {
		word node OWN_LINE;
		word mine OWN_LINE; /* private: the node that the seat has now */
		word ahead; /* private: the one that it watches */
	} seats[];
};

/* Node 0 is the spare. */
static word *node(struct shared *lock, unsigned int number)
{
	return number ? &lock->seats[number - 1].node : &lock->spare;
}

static void clh_init(struct shared *lock, const struct setup *setup)
{
	for (unsigned int i = 0; i < setup->seats; i++)
		preset(&lock->seats[i].mine, i + 1);
}

static int clh_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int mine = recall(&lock->seats[seat->index].mine);
	unsigned int ahead = recall(&lock->seats[seat->index].ahead), state;

	/* A node that still forwards has not been skipped, and so has kept its place. */
	if (exchange(node(lock, mine), BUSY) < FORWARD)
		ahead = exchange(&lock->tail, mine);

	for (;;) {
		int err;

		remember(&lock->seats[seat->index].ahead, ahead);
		err = await(seat, (state = load(node(lock, ahead))) != BUSY);
		if (err || state == FREE)
			return err;
		if (compare_and_swap(node(lock, ahead), state, FREE))
			ahead = state - FORWARD;
	}
}

static void clh_release(struct shared *lock, struct seat *seat)
{
	store(node(lock, recall(&lock->seats[seat->index].mine)), FREE);
	remember(&lock->seats[seat->index].mine, recall(&lock->seats[seat->index].ahead));
	remember(&lock->seats[seat->index].ahead, 0);
}

static bool clh_withdraw(struct shared *lock, struct seat *seat)
{
	unsigned int ahead = recall(&lock->seats[seat->index].ahead);

	if (load(node(lock, ahead)) == FREE)
		return true;
	store(node(lock, recall(&lock->seats[seat->index].mine)), FORWARD + ahead);
	return false;
}

ALGORITHM(clh) = {
	.name = "clh",
	.summary = "a queue in which each waiter watches its predecessor's node",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED_PER_SEAT(seats),
	.init = clh_init,
	.lock.acquire = clh_acquire,
	.lock.release = clh_release,
	.lock.withdraw = clh_withdraw,
};
