// SPDX-License-Identifier: GPL-2.0
/*
 * A wait with no test before it misses a signal that came first.
 *
 * check: 1 progress +violated: lost wake-up.*signal\(done\)
 */
#include "problem.h"

static struct monitor *monitor;
static struct condition *done;

static void parent(void)
{
	enter(monitor);
	wait(done);
	leave(monitor);
}

static void child(void)
{
	enter(monitor);
	signal(done);
	leave(monitor);
}

static void declare(void)
{
	monitor = new_monitor("monitor-continue", "monitor");
	done = new_condition(monitor);
	new_threads(parent, 1);
	new_threads(child, 1);
}

static void finish(void)
{
}

PROBLEM(own) = { .name = "early-signal", .threads = 2, .declare = declare, .finish = finish };
