// SPDX-License-Identifier: GPL-2.0
// race-freedom: -DUNITS=2
// says @add
// ok: -DUNITS=1
/* A semaphore that stands in for a mutex must have just one unit. */
#include <semaphore.h>
#include "../together.h"

static sem_t turn;
static int total;

static void *add(void *unused)
{
	sem_wait(&turn);
	total++; /* @add */
	sem_post(&turn);
	return NULL;
}

int main(void)
{
	sem_init(&turn, 0, UNITS);
	TOGETHER(add, add);
}
