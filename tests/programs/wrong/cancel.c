// SPDX-License-Identifier: GPL-2.0
// progress: -- spin
// says work goes round for ever
// ok: -- sleep
// ok: -- once
/* A thread acts on a cancel only at certain calls, and may be inside pthread_once() then. */
#include <string.h>
#include <unistd.h>
#include "../together.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;
static atomic_int turns;

static void prepare(void)
{
	sleep(1);
}

static void *work(void *way)
{
	if (!strcmp(way, "once"))
		pthread_once(&once, prepare);
	for (;;) {
		turns ^= 1;
		if (strcmp(way, "spin"))
			sleep(1);
	}
}

int main(int argc, char **argv)
{
	pthread_t thread;

	pthread_create(&thread, NULL, work, argv[1]);
	pthread_cancel(thread);
	pthread_join(thread, NULL);
	pthread_once(&once, prepare);
}
