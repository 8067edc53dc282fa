// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest job next, by passing the baton. Whoever releases a unit wakes the
 * shortest waiting job through its private semaphore, and leaves the entry shut
 * for that job to open. Long jobs can starve.
 */
#include "parts/resource.h"

static struct semaphore *entry, *turn[MAX_THREADS];
static word *free_units, *waiting; /* each thread's job length, or 0 */

static void request_unit(unsigned int length)
{
	unsigned int me = thread_index();

	down(entry);
	note_request(length);
	if (load(free_units) == 0) {
		store(&waiting[me], length);
		up(entry);
		down(turn[me]);
		store(&waiting[me], 0);
	}
	fetch_add(free_units, -1);
	up(entry);
}

static void release_unit(void)
{
	struct semaphore *next = entry;
	unsigned int shortest = -1U;

	down(entry);
	note_release();
	fetch_add(free_units, 1);
	for (unsigned int i = 0; i < thread_count(); i++) {
		unsigned int length = load(&waiting[i]);

		if (length && length < shortest) {
			shortest = length;
			next = turn[i];
		}
	}
	up(next);
}

static void client(void)
{
	request_unit(next_job_length());
	use_resource();
	release_unit();
}

static void declare(void)
{
	entry = new_semaphore("semaphore-binary", 1, "entry");
	for (unsigned int i = 0; i < thread_count(); i++)
		turn[i] = new_semaphore("semaphore-binary", 0, "turn %u", i);
	free_units = new_word(unit_count(), "free_units");
	waiting = new_words(thread_count(), "waiting");
	judge_resource();
	new_threads(client, thread_count());
}

PROBLEM(sjn_baton) = {
	.name = "sjn-baton",
	.summary = "grants a resource to the shortest job next, by passing the baton",
	.invariant = "each unit goes to the shortest job that waits",
	.threads = 4,
	.check_threads = 3,
	.units = 1,
	.may_rest = true,
	.declare = declare,
};
