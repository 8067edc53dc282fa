// SPDX-License-Identifier: GPL-2.0
/*
 * The counting semaphore (Dijkstra, 1965), in its strong form: an up hands its unit
 * straight to the longest waiter, so a newcomer cannot snatch it.
 *
 * No unit is lost or made, and waiters are served in order.
 */
#include "queue.h"

struct shared {
	word value; /* the free units; 0 while anybody waits */
	word max_value;
	struct queue waiters;
	struct place places[];
};

static inline void semaphore_init(struct shared *sem, const struct setup *setup)
{
	preset(&sem->value, setup->value);
	preset(&sem->max_value, setup->max_value);
}

/* P: take a unit, or else join the queue and wait to be handed one. */
static inline int semaphore_down(struct shared *sem, struct seat *seat)
{
	unsigned int value;

	guard_enter(seat);
	value = load(&sem->value);
	if (value)
		store(&sem->value, value - 1);
	else
		queue_append(&sem->waiters, sem->places, seat);
	guard_leave(seat);
	return value ? 0 : queue_await(sem->places, seat);
}

/* V: hand a unit to the first in the queue, or else add it to the value. */
static inline bool semaphore_up(struct shared *sem, struct seat *seat)
{
	bool fits = true;

	guard_enter(seat);
	if (!queue_empty(&sem->waiters, seat))
		queue_serve_first(&sem->waiters, sem->places, seat);
	else if (load(&sem->value) < load(&sem->max_value))
		store(&sem->value, load(&sem->value) + 1);
	else
		fits = false;
	guard_leave(seat);
	return fits;
}

/*
 * Giving up. The textbook ends above. Here a waiter may leave the queue, a seat may
 * close with many units, and anybody may ask for the value.
 */

static inline bool semaphore_withdraw(struct shared *sem, struct seat *seat)
{
	bool served;

	guard_enter(seat);
	served = queue_withdraw(&sem->waiters, sem->places, seat);
	guard_leave(seat);
	return served;
}

static inline void semaphore_up_many(struct shared *sem, struct seat *seat, unsigned int units)
{
	unsigned int value, limit;

	guard_enter(seat);
	for (; units && !queue_empty(&sem->waiters, seat); units--)
		queue_serve_first(&sem->waiters, sem->places, seat);
	value = load(&sem->value);
	limit = load(&sem->max_value);
	store(&sem->value, units < limit - value ? value + units : limit);
	guard_leave(seat);
}

static inline unsigned int semaphore_value(const struct shared *sem)
{
	return peek(&sem->value);
}

/* All but down. */
#define STRONG_SEMAPHORE                                                                  \
	.kind = SYNCDEMO_KIND_SEMAPHORE, SHARED_PER_SEAT(places), .init = semaphore_init, \
	.semaphore.up = semaphore_up, .semaphore.withdraw = semaphore_withdraw,           \
	.semaphore.value = semaphore_value, .semaphore.up_many = semaphore_up_many

#ifndef SYNCDEMO_STRONG_SEMAPHORE_H /* Variants include this file through that header. */
ALGORITHM(semaphore) = {
	.name = "semaphore",
	.summary = "counts units, and hands each to the longest waiter",
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	STRONG_SEMAPHORE,
	.semaphore.down = semaphore_down,
};
#endif
