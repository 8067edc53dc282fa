// SPDX-License-Identifier: GPL-2.0
/*
 * A semaphore with no queue: an up only raises the value, and whoever looks next
 * takes the unit. No unit is lost or made, but newcomers can starve a waiter.
 */
#include "algorithm.h"

struct shared {
	word value;
	word max_value;
};

static void weak_init(struct shared *sem, const struct setup *setup)
{
	preset(&sem->value, setup->value);
	preset(&sem->max_value, setup->max_value);
}

static bool take_unit(struct shared *sem, struct seat *seat)
{
	bool taken;

	guard_enter(seat);
	taken = load(&sem->value);
	if (taken)
		fetch_add(&sem->value, -1U);
	guard_leave(seat);
	return taken;
}

static int weak_down(struct shared *sem, struct seat *seat)
{
	return await(seat, take_unit(sem, seat));
}

static bool weak_up(struct shared *sem, struct seat *seat)
{
	bool fits;

	guard_enter(seat);
	fits = load(&sem->value) < load(&sem->max_value);
	if (fits)
		fetch_add(&sem->value, 1);
	guard_leave(seat);
	return fits;
}

static void weak_up_many(struct shared *sem, struct seat *seat, unsigned int units)
{
	unsigned int space;

	guard_enter(seat);
	space = load(&sem->max_value) - load(&sem->value);
	fetch_add(&sem->value, units < space ? units : space);
	guard_leave(seat);
}

static unsigned int weak_value(const struct shared *sem)
{
	return peek(&sem->value);
}

ALGORITHM(semaphore_weak) = {
	.name = "semaphore-weak",
	.summary = "counts units, and lets newcomers overtake its waiters",
	.kind = SYNCDEMO_KIND_SEMAPHORE,
	SHARED,
	.init = weak_init,
	.semaphore.down = weak_down,
	.semaphore.up = weak_up,
	.semaphore.up_many = weak_up_many,
	.semaphore.withdraw = nothing_to_withdraw,
	.semaphore.value = weak_value,
};
