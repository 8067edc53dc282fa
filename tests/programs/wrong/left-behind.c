// SPDX-License-Identifier: GPL-2.0
// progress: -- spins
// says @spin
// progress: -- waits
// says @wait
/* One thread can never go on, while another runs for ever. */
#include <semaphore.h>
#include <string.h>
#include <unistd.h>
#include "../together.h"

static atomic_int beat, go;
static sem_t never;
static bool spins;

static void *tick(void *unused)
{
	for (;;) {
		beat = !beat;
		sleep(1);
	}
}

static void *stuck(void *unused)
{
	while (spins && !go) /* @spin */
		;
	sem_wait(&never); /* @wait */
	return NULL;
}

int main(int argc, char **argv)
{
	spins = !strcmp(argv[1], "spins");
	sem_init(&never, 0, 0);
	TOGETHER(tick, stuck);
}
