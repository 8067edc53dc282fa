// SPDX-License-Identifier: GPL-2.0
/*
 * The counting semaphore (Dijkstra, 1965), in its strong form.
 *
 * No unit is lost or made, and waiters are served in order.
 */
#include "strong-semaphore.h"

ALGORITHM(semaphore) = {
	.name = "semaphore",
	.summary = "counts units, and hands each to the longest waiter",
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	STRONG_SEMAPHORE,
	.semaphore.down = semaphore_down,
};
