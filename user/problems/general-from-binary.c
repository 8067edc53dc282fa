// SPDX-License-Identifier: GPL-2.0
/*
 * A counting semaphore out of binary ones (Barz, 1983). The gate is open just
 * when there are units and no down is under way, so no up ever finds it open.
 */
#include "problem.h"

static struct semaphore *mutex, *gate;
static word *units; /* guarded by mutex */
static struct tally *users;

static void general_down(void)
{
	down(gate);
	down(mutex);
	if (fetch_add(units, -1) > 1)
		up(gate);
	up(mutex);
}

static void general_up(void)
{
	down(mutex);
	if (fetch_add(units, 1) == 0)
		up(gate);
	up(mutex);
}

static void user(void)
{
	general_down();
	tally_add(users, 1);
	invariant(tally(users) <= unit_count(), "got a unit when all %u were in use", unit_count());
	work("uses a unit");
	tally_add(users, -1);
	general_up();
}

static void declare(void)
{
	mutex = new_semaphore("semaphore-binary", 1, "mutex");
	gate = new_semaphore("semaphore-binary", 1, "gate");
	units = new_word(unit_count(), "units");
	users = new_tallies(1);
	new_threads(user, thread_count());
}

PROBLEM(general_from_binary) = {
	.name = "general-from-binary",
	.summary = "a counting semaphore built from binary semaphores",
	.invariant = "no more threads have a unit than there are units",
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 4,
	.units = 2,
	.may_rest = true,
	.declare = declare,
};
