// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded delays before shared accesses, which stretch a window of two
 * instructions until a rival can fall into it.
 */
#include "room.h"

static unsigned int next_random(struct seat *seat)
{
	/* A linear congruential generator; only its upper bits are any good. */
	seat->random = seat->random * 1664525U + 1013904223U;
	return seat->random >> 16;
}

void jitter(struct seat *seat)
{
	unsigned int roll;

	if (seat->guarded)
		return;
	roll = next_random(seat) % 256;
	if (roll == 0)
		machine_yield();
	else if (roll < 32)
		env_delay(seat, next_random(seat) % 128, NULL);
}
