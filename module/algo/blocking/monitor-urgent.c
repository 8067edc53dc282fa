// SPDX-License-Identifier: GPL-2.0
/*
 * Signal and urgent wait (Hoare, 1974): the woken seat gets the monitor at once,
 * and the signaller gets it back before any newcomer.
 */
#include "monitor.h"

static unsigned int urgent_signal(struct shared *monitor, struct seat *seat, unsigned int condition,
				  bool all)
{
	unsigned int woken = 0;

	guard_enter(seat);
	if (!queue_empty(&monitor->lines[condition], seat)) {
		put_behind(monitor, seat, seat->index, URGENT, 0);
		woken = move_waiters(monitor, seat, condition, all, URGENT, 0);
		hand_over(monitor, seat);
	}
	guard_leave(seat);
	return woken;
}

ALGORITHM(monitor_urgent) = {
	.name = "monitor-urgent",
	.summary = "the woken seat goes on, and then the signaller, ahead of newcomers",
	MONITOR,
	.monitor.signal = urgent_signal,
};
