// SPDX-License-Identifier: GPL-2.0
/*
 * A semaphore whose up is a load and a store. That is right while it has only one unit.
 *
 * check: 1 conservation +violated.*found with +--units 2
 * check --units 1: 0 conservation +ok
 */
#include "algorithm.h"

struct shared {
	word units;
};

static void start(struct shared *s, const struct setup *setup)
{
	preset(&s->units, setup->value);
}

static bool takes_unit(struct shared *s, struct seat *seat)
{
	unsigned int units = load(&s->units);

	return units && compare_and_swap(&s->units, units, units - 1);
}

static int take(struct shared *s, struct seat *seat)
{
	return await(seat, takes_unit(s, seat));
}

static bool give(struct shared *s, struct seat *seat)
{
	store(&s->units, load(&s->units) + 1);
	return true;
}

static unsigned int free_units(const struct shared *s)
{
	return peek(&s->units);
}

ALGORITHM(own) = {
	.name = "racy-up",
	.kind = SYNCDEMO_KIND_SEMAPHORE,
	SHARED,
	.init = start,
	.semaphore.down = take,
	.semaphore.up = give,
	.semaphore.value = free_units,
};
