// SPDX-License-Identifier: GPL-2.0
/*
 * Anderson's array lock (1990): a ticket lock in which each number has a slot on a
 * cache line of its own, so that a release disturbs only the next waiter.
 *
 * Exclusion and progress hold, and seats enter in order. One that gives up hands
 * its number back or marks its slot, as in absence.h.
 */
#include "algorithm.h"

enum {
	WAIT,
	GO,
	ABSENT /* + the index of the seat that left it */
};

struct shared {
	word next;
	struct {
		word slot OWN_LINE; /* by number */
		word number OWN_LINE; /* private: the seat's latest */
		word marked; /* private: it has marked that slot absent */
	} seats[];
};

static word *slot(struct shared *lock, const struct seat *seat, unsigned int number)
{
	unsigned int mask = ring_size(seat->count) - 1;

	return &lock->seats[number & mask].slot;
}

static void anderson_init(struct shared *lock, const struct setup *setup)
{
	preset(&lock->next, FIRST_COUNT);
	preset(&lock->seats[FIRST_COUNT % ring_size(setup->seats)].slot, GO);
}

static bool reclaim_slot(struct shared *lock, struct seat *seat, unsigned int number)
{
	if (!recall(&lock->seats[seat->index].marked))
		return false;
	remember(&lock->seats[seat->index].marked, false);
	return compare_and_swap(slot(lock, seat, number), ABSENT + seat->index, WAIT);
}

static int anderson_acquire(struct shared *lock, struct seat *seat)
{
	unsigned int number = recall(&lock->seats[seat->index].number);

	if (!reclaim_slot(lock, seat, number))
		number = fetch_inc(&lock->next);
	remember(&lock->seats[seat->index].number, number);
	return await_value(seat, slot(lock, seat, number), GO);
}

static void anderson_release(struct shared *lock, struct seat *seat)
{
	unsigned int number = recall(&lock->seats[seat->index].number);

	remember(&lock->seats[seat->index].number, 0);
	for (;;) {
		store(slot(lock, seat, number), WAIT);
		number = wrap(number + 1);
		if (exchange(slot(lock, seat, number), GO) < ABSENT)
			return;
		breathe(seat);
	}
}

static bool anderson_withdraw(struct shared *lock, struct seat *seat)
{
	unsigned int number = recall(&lock->seats[seat->index].number);

	if (load(slot(lock, seat, number)) == GO)
		return true;
	if (compare_and_swap(&lock->next, wrap(number + 1), number))
		return false;
	if (!compare_and_swap(slot(lock, seat, number), WAIT, ABSENT + seat->index))
		return true;
	remember(&lock->seats[seat->index].marked, true);
	return false;
}

ALGORITHM(anderson) = {
	.name = "anderson",
	.summary = "a ring of slots, each waiter watching its own",
	.kind = SYNCDEMO_KIND_LOCK,
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	SHARED_PER_SEAT(seats),
	.init = anderson_init,
	.lock.acquire = anderson_acquire,
	.lock.release = anderson_release,
	.lock.withdraw = anderson_withdraw,
};
