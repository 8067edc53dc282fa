// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded delays before shared accesses, which stretch a window of two
 * instructions until a rival can fall into it.
 */
#include "random.h"
#include "runtime-object.h"

void jitter(struct seat *seat)
{
	unsigned int roll;

	if (seat->guarded)
		return;
	roll = next_random(&seat->random) % 256;
	if (roll == 0)
		machine_yield();
	else if (roll < 32)
		env_delay(seat, next_random(&seat->random) % 128, NULL);
}
