// SPDX-License-Identifier: GPL-2.0
// ok: -- right
// progress: -- no-state
// says @wait
// race-freedom|progress: -- no-lock
// assertions: -- if
// says spurious
/* The ways to wait for a child with a condition. Neither burning time nor sleeping helps. */
#include <string.h>
#include "../course.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t finished = PTHREAD_COND_INITIALIZER;
static int done;

static void *child(void *way)
{
	int locks = strcmp(way, "no-lock");

	burn(1);
	if (locks)
		Mutex_lock(&mutex);
	done = 1;
	Cond_signal(&finished);
	if (locks)
		Mutex_unlock(&mutex);
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t thread;

	Pthread_create(&thread, child, argv[1]);
	Mutex_lock(&mutex);
	if (!strcmp(argv[1], "no-state")) {
		do {
			Cond_wait(&finished, &mutex); /* @wait */
		} while (!done);
	} else if (!strcmp(argv[1], "if")) {
		if (!done)
			Cond_wait(&finished, &mutex);
	} else {
		while (!done)
			Cond_wait(&finished, &mutex);
	}
	assert(done);
	Mutex_unlock(&mutex);
}
