// SPDX-License-Identifier: GPL-2.0
/*
 * Readers and writers by semaphores (Courtois, Heymans and Parnas, 1971). The
 * first reader in takes the database for them all, and the last one out gives
 * it back. Readers that keep overlapping starve the writers.
 */
#include "parts/database.h"

static struct semaphore *mutex, *database;
static word *readers; /* guarded by mutex */

static void reader(void)
{
	down(mutex);
	if (fetch_add(readers, 1) == 0)
		down(database);
	up(mutex);

	read_database();

	down(mutex);
	if (fetch_add(readers, -1) == 1)
		up(database);
	up(mutex);
}

static void writer(void)
{
	down(database);
	write_database();
	up(database);
}

static void declare(void)
{
	mutex = new_semaphore("semaphore", 1, "mutex");
	database = new_semaphore("semaphore", 1, "database");
	readers = new_word(0, "readers");
	judge_database();
	new_threads(writer, thread_count() / 2);
	new_threads(reader, threads_left());
}

PROBLEM(rw_semaphore) = {
	.name = "rw-semaphore",
	.summary = "readers and writers; the first reader locks the writers out",
	.invariant = DATABASE_INVARIANT,
	.threads = 4,
	.may_rest = true,
	.declare = declare,
};
