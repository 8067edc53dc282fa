// SPDX-License-Identifier: GPL-2.0
/*
 * Readers and writers in a signal-and-continue monitor. A signal is only a hint
 * there, so whoever leaves wakes all that might go on, and each looks again.
 * Either side can starve.
 */
#include "parts/database.h"

static struct monitor *monitor;
static struct condition *may_read, *may_write;
static word *readers, *writing;

static void reader(void)
{
	enter(monitor);
	while (load(writing))
		wait(may_read);
	fetch_add(readers, 1);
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
	while (load(writing) || load(readers))
		wait(may_write);
	store(writing, true);
	leave(monitor);

	write_database();

	enter(monitor);
	store(writing, false);
	signal(may_write);
	signal_all(may_read);
	leave(monitor);
}

static void declare(void)
{
	monitor = new_monitor("monitor-continue", "database");
	may_read = new_condition(monitor);
	may_write = new_condition(monitor);
	readers = new_word(0, "readers");
	writing = new_word(false, "writing");
	judge_database();
	new_threads(writer, thread_count() / 2);
	new_threads(reader, threads_left());
}

PROBLEM(rw_broadcast) = {
	.name = "rw-broadcast",
	.summary = "readers and writers in a monitor that wakes all, and lets each look again",
	.invariant = DATABASE_INVARIANT,
	.threads = 4,
	.may_rest = true,
	.declare = declare,
};
