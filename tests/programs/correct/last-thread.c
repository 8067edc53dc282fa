// SPDX-License-Identifier: GPL-2.0
// ok: --outputs
// prints ["main 1", "worker 1"]
/* Either thread may be the last, which runs the exit handlers after all that the other did. */
#include "../together.h"

static _Thread_local const char *name = "worker";
static atomic_bool has_begun;
static int total;

static void report(void)
{
	printf("%s %d", name, total);
}

static void *work(void *unused)
{
	has_begun = true;
	total++;
	return NULL;
}

int main(void)
{
	pthread_t worker;

	name = "main";
	atexit(report);
	pthread_create(&worker, NULL, work, NULL);
	while (!has_begun)
		;
	pthread_exit(NULL);
}
