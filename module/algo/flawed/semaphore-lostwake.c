// SPDX-License-Identifier: GPL-2.0
/*
 * A semaphore that tests its value and joins its queue in two steps. An up that
 * comes between them finds nobody to wake, and the waiter sleeps beside a free
 * unit.
 */
#include "blocking/strong-semaphore.h"

static int lostwake_down(struct shared *sem, struct seat *seat)
{
	unsigned int value;

	guard_enter(seat);
	value = load(&sem->value);
	if (value)
		store(&sem->value, value - 1);
	guard_leave(seat);
	if (value)
		return 0;

	guard_enter(seat);
	queue_append(&sem->waiters, sem->places, seat);
	guard_leave(seat);
	return queue_await(sem->places, seat);
}

ALGORITHM(semaphore_lostwake) = {
	.name = "semaphore-lostwake",
	.summary = "tests the value, then queues, in two steps",
	.flaws = SYNCDEMO_PROGRESS,
	STRONG_SEMAPHORE,
	.semaphore.down = lostwake_down,
};
