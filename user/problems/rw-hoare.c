// SPDX-License-Identifier: GPL-2.0
/*
 * Readers and writers in Hoare's monitor (1974). A signal hands the monitor
 * over, so "if" is enough, and each reader that wakes lets in the next. New
 * readers wait behind a waiting writer, and a writer lets the waiting readers
 * go first, so nobody starves.
 */
#include "parts/database.h"

static struct monitor *monitor;
static struct condition *may_read, *may_write;
static word *readers, *writing;

static void reader(void)
{
	enter(monitor);
	if (load(writing) || !is_empty(may_write))
		wait(may_read);
	fetch_add(readers, 1);
	signal(may_read);
	leave(monitor);

	read_database();

	enter(monitor);
	if (fetch_add(readers, -1) == 1)
		signal(may_write);
	leave(monitor);
}

static void writer(void)
{
	enter(monitor);
	if (load(writing) || load(readers))
		wait(may_write);
	store(writing, true);
	leave(monitor);

	write_database();

	enter(monitor);
	store(writing, false);
	if (is_empty(may_read))
		signal(may_write);
	else
		signal(may_read);
	leave(monitor);
}

static void declare(void)
{
	monitor = new_monitor("monitor-urgent", "database");
	may_read = new_condition(monitor);
	may_write = new_condition(monitor);
	readers = new_word(0, "readers");
	writing = new_word(false, "writing");
	judge_database();
	new_threads(writer, thread_count() / 2);
	new_threads(reader, threads_left());
}

PROBLEM(rw_hoare) = {
	.name = "rw-hoare",
	.summary = "readers and writers take turns in an urgent-wait monitor",
	.invariant = DATABASE_INVARIANT,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 4,
	.may_rest = true,
	.declare = declare,
};
