// SPDX-License-Identifier: GPL-2.0
/*
 * Signal and wait: the woken seat gets the monitor at once, and the signaller
 * queues at the entrance like a newcomer.
 */
#include "monitor.h"

static unsigned int wait_signal(struct shared *monitor, struct seat *seat, unsigned int condition,
				bool all)
{
	unsigned int woken;

	guard_enter(seat);
	woken = move_waiters(monitor, seat, condition, all, URGENT, 0);
	if (woken) {
		put_last(monitor, seat, seat->index, ENTRANCE);
		hand_over(monitor, seat);
	}
	guard_leave(seat);
	return woken;
}

ALGORITHM(monitor_wait) = {
	.name = "monitor-wait",
	.summary = "the woken seat goes on, and the signaller queues to enter",
	MONITOR,
	.monitor.signal = wait_signal,
};
