// SPDX-License-Identifier: GPL-2.0
/*
 * Shortest job next, in a monitor. A ranked wait keeps the jobs in order. A unit
 * that somebody waits for is never marked free: the signal itself carries it
 * ("passing the condition"), so no newcomer can take it under any discipline.
 */
#include "parts/resource.h"

static struct monitor *monitor;
static struct condition *turn;
static word *free_units;

static void client(void)
{
	unsigned int length = next_job_length();

	enter(monitor);
	note_request(length);
	if (load(free_units) > 0)
		fetch_add(free_units, -1);
	else
		wait_ranked(turn, length);
	leave(monitor);

	use_resource();

	enter(monitor);
	note_release();
	if (is_empty(turn))
		fetch_add(free_units, 1);
	else
		signal(turn);
	leave(monitor);
}

static void declare(void)
{
	monitor = new_monitor("monitor-continue", "allocator");
	turn = new_condition(monitor);
	free_units = new_word(unit_count(), "free_units");
	judge_resource();
	new_threads(client, thread_count());
}

PROBLEM(sjn_monitor) = {
	.name = "sjn-monitor",
	.summary = "grants a resource to the shortest job next, by passing the condition",
	.invariant = "each unit goes to the shortest job that waits",
	.threads = 4,
	.check_threads = 3,
	.units = 1,
	.may_rest = true,
	.declare = declare,
};
