// SPDX-License-Identifier: GPL-2.0
// race-freedom:
// says ready
// race-freedom: --memory sc
/* An optimizer would hoist the read out of the loop. */
#include "../together.h"

static int ready;

static void *await(void *unused)
{
	while (!ready)
		;
	return NULL;
}

static void *announce(void *unused)
{
	ready = 1;
	return NULL;
}

int main(void)
{
	TOGETHER(await, announce);
}
