// SPDX-License-Identifier: GPL-2.0
/*
 * A bounded buffer in a monitor, with "if" before each wait. That is right
 * where a signal hands the monitor over, as in Hoare's paper. Under
 * signal-and-continue a newcomer can get in first and make the condition false
 * again, so there it must be "while".
 */
#include "parts/items.h"
#include "parts/ring.h"

static struct monitor *monitor;
static struct condition *not_full, *not_empty;
static struct ring buffer;
static word *count;

static void producer(void)
{
	enter(monitor);
	if (load(count) == buffer.size)
		wait(not_full);
	put(&buffer, produce());
	fetch_add(count, 1);
	signal(not_empty);
	leave(monitor);
}

static void consumer(void)
{
	enter(monitor);
	if (load(count) == 0)
		wait(not_empty);
	consume(take(&buffer));
	fetch_add(count, -1);
	signal(not_full);
	leave(monitor);
}

static void declare(void)
{
	monitor = new_monitor("monitor-continue", "buffer");
	not_full = new_condition(monitor);
	not_empty = new_condition(monitor);
	buffer = new_ring(unit_count());
	count = new_word(0, "count");
	judge_items();
	new_threads(producer, thread_count() / 2);
	new_threads(consumer, threads_left());
}

PROBLEM(buffer_if) = {
	.name = "buffer-if",
	.summary = "a buffer in a monitor, with \"if\" in place of \"while\" before a wait",
	.invariant = ITEMS_INVARIANT,
	.flaws = SYNCDEMO_INVARIANT,
	.cured_by = { "monitor-urgent", "monitor-wait" },
	.threads = 3,
	.min_threads = 3,
	.units = 1,
	.declare = declare,
};
