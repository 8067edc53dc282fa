// SPDX-License-Identifier: GPL-2.0
// ok: --outputs -- return
// prints ["bye\n", "late\nbye\n", "bye\nlate\n"]
// ok: --outputs -- pthread_exit
// prints ["late\nbye\n"]
// ok: -- exit
/* Returning from main, or exit(), ends the other threads; pthread_exit() waits for them. */
#include <string.h>
#include "../course.h"

static void bye(void)
{
	puts("bye");
}

static void *late(void *exits)
{
	pthread_detach(pthread_self());
	sleep(1);
	puts("late");
	if (exits)
		exit(0);
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t thread;

	atexit(bye);
	Pthread_create(&thread, late, strcmp(argv[1], "exit") ? NULL : argv);
	if (!strcmp(argv[1], "pthread_exit"))
		pthread_exit(NULL);
	if (!strcmp(argv[1], "exit"))
		pause();
	return 0;
}
