// SPDX-License-Identifier: GPL-2.0
// assertions:
// says @late
/* main returns at once, but the threads may run first. */
#include "../together.h"

static atomic_int stage;

static void *first(void *unused)
{
	stage = 1;
	return NULL;
}

static void *second(void *unused)
{
	assert(stage == 0); /* @late */
	return NULL;
}

int main(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, second, NULL);
	pthread_create(&thread, NULL, first, NULL);
	return 0;
}
