// SPDX-License-Identifier: GPL-2.0
/*
 * The MCS queue lock (Mellor-Crummey and Scott, 1991): swap your node into the tail,
 * link it behind the one that was there, and watch your own node for the grant.
 *
 * Exclusion and progress hold, and seats enter in order. One that gives up leaves
 * its node in the queue, marked absent; the holder releases on its behalf.
 */
#include "algorithm.h"

#define NOBODY 0

enum {
	IDLE,
	WAITING,
	GRANTED,
	ABSENT
};

struct node {
	word state OWN_LINE;
	word next; /* a seat's index + 1 */
};

struct shared {
	word tail; /* likewise */
	struct node seats[];
};

/* Takes up a place that the seat gave up, or else waits until the holder is past it. */
static bool reclaim_place(struct node *mine, struct seat *seat)
{
	if (load(&mine->state) == IDLE)
		return false;
	if (compare_and_swap(&mine->state, ABSENT, WAITING))
		return true;
	await_briefly(seat, load(&mine->state) == IDLE);
	return false;
}

static int mcs_acquire(struct shared *lock, struct seat *seat)
{
	struct node *mine = &lock->seats[seat->index];

	if (!reclaim_place(mine, seat)) {
		unsigned int ahead = exchange(&lock->tail, seat->index + 1);

		if (ahead == NOBODY)
			return 0;
		store(&mine->state, WAITING);
		store(&lock->seats[ahead - 1].next, seat->index + 1);
	}
	return await_value(seat, &mine->state, GRANTED);
}

/* Takes the first node off the queue, and says whose is next. */
static unsigned int dequeue(struct shared *lock, struct seat *seat, unsigned int first)
{
	struct node *node = &lock->seats[first - 1];
	unsigned int next = load(&node->next);

	/* A newcomer may have swapped the tail and not yet linked itself. */
	if (next == NOBODY && !compare_and_swap(&lock->tail, first, NOBODY))
		await_briefly(seat, (next = load(&node->next)) != NOBODY);
	store(&node->next, NOBODY);
	store(&node->state, IDLE);
	return next;
}

static void mcs_release(struct shared *lock, struct seat *seat)
{
	unsigned int first = dequeue(lock, seat, seat->index + 1);

	while (first != NOBODY && exchange(&lock->seats[first - 1].state, GRANTED) == ABSENT) {
		first = dequeue(lock, seat, first);
		breathe(seat);
	}
}

static bool mcs_withdraw(struct shared *lock, struct seat *seat)
{
	return !compare_and_swap(&lock->seats[seat->index].state, WAITING, ABSENT);
}

ALGORITHM(mcs) = {
	.name = "mcs",
	.summary = "a linked queue in which each waiter watches its own node",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED_PER_SEAT(seats),
	.lock.acquire = mcs_acquire,
	.lock.release = mcs_release,
	.lock.withdraw = mcs_withdraw,
};
