// SPDX-License-Identifier: GPL-2.0
/*
 * Leaves a process behind that has the device open, and whose main thread has ended.
 */
#include <err.h>
#include <pthread.h>
#include <unistd.h>

#include "libsyncdemo.h"

static pthread_t main_thread;
static int done[2];

static void *linger(void *unused)
{
	pthread_join(main_thread, NULL);
	close(done[1]);
	for (;;)
		pause();
	return NULL;
}

int main(void)
{
	pthread_t thread;
	char byte;

	if (syncdemo_open() < 0 || pipe(done))
		errx(1, "cannot open the device and a pipe");
	if (fork()) {
		close(done[1]);
		return read(done[0], &byte, 1);
	}
	main_thread = pthread_self();
	if (pthread_create(&thread, NULL, linger, NULL))
		errx(1, "cannot start a thread");
	pthread_exit(NULL);
}
