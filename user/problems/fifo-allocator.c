// SPDX-License-Identifier: GPL-2.0
/*
 * Units of a resource, granted in order of arrival. Each thread sleeps on a
 * private semaphore, so the order is the allocator's own queue and owes nothing
 * to the semaphores: it holds even --with semaphore-weak.
 */
#include "parts/resource.h"
#include "parts/ring.h"

static struct semaphore *mutex, *turn[MAX_THREADS];
static struct ring waiters;
static word *demand; /* threads that have a unit or want one */

static void client(void)
{
	unsigned int me = thread_index();
	bool must_wait;

	down(mutex);
	note_request(0);
	must_wait = fetch_add(demand, 1) >= unit_count();
	if (must_wait)
		put(&waiters, me);
	up(mutex);
	if (must_wait)
		down(turn[me]);

	use_resource();

	down(mutex);
	note_release();
	if (fetch_add(demand, -1) > unit_count())
		up(turn[take(&waiters)]);
	up(mutex);
}

static void declare(void)
{
	mutex = new_semaphore("semaphore", 1, "mutex");
	for (unsigned int i = 0; i < thread_count(); i++)
		turn[i] = new_semaphore("semaphore", 0, "turn %u", i);
	waiters = new_ring(thread_count());
	demand = new_word(0, "demand");
	judge_resource();
	new_threads(client, thread_count());
}

PROBLEM(fifo_allocator) = {
	.name = "fifo-allocator",
	.summary = "grants a resource in order of arrival, through private semaphores",
	.invariant = "each unit goes to the thread that has waited longest",
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 4,
	.check_threads = 3,
	.units = 1,
	.may_rest = true,
	.declare = declare,
};
