// SPDX-License-Identifier: GPL-2.0
/*
 * The strong semaphore with room for one unit. Unlike a lock it has no owner:
 * any seat may give the unit.
 */
#include "strong-semaphore.h"

ALGORITHM(semaphore_binary) = {
	.name = "semaphore-binary",
	.summary = "has one unit or none, and hands it to the longest waiter",
	.claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,
	STRONG_SEMAPHORE,
	.semaphore.down = semaphore_down,
	.semaphore.max_value = 1,
};
