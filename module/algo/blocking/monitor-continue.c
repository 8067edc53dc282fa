// SPDX-License-Identifier: GPL-2.0
/*
 * Signal and continue (Mesa, 1980): the signaller stays inside, and the woken
 * seat queues at the entrance. What it waited for may be false again by then.
 */
#include "monitor.h"

static unsigned int continue_signal(struct shared *monitor, struct seat *seat,
				    unsigned int condition, bool all)
{
	unsigned int woken;

	guard_enter(seat);
	woken = move_waiters(monitor, seat, condition, all, ENTRANCE,
			     load(&monitor->lines[ENTRANCE].last));
	guard_leave(seat);
	return woken;
}

ALGORITHM(monitor_continue) = {
	.name = "monitor-continue",
	.summary = "the signaller goes on, and the woken seat queues to enter",
	MONITOR,
	.monitor.signal = continue_signal,
};
