// SPDX-License-Identifier: GPL-2.0
// progress: -DSTREAM=stdout
// says the lock of stdout
// progress: -DSTREAM=stdout --outputs
// ok: -DSTREAM=stderr
/* A print waits for its stream's lock, and so has a place in the order of locks. */
#include "../together.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static void *stream_first(void *unused)
{
	flockfile(stdout);
	pthread_mutex_lock(&mutex);
	pthread_mutex_unlock(&mutex);
	funlockfile(stdout);
	return NULL;
}

static void *mutex_first(void *unused)
{
	pthread_mutex_lock(&mutex);
	fprintf(STREAM, "%d\n", 1);
	pthread_mutex_unlock(&mutex);
	return NULL;
}

int main(void)
{
	TOGETHER(stream_first, mutex_first);
}
