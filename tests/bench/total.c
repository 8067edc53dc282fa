// SPDX-License-Identifier: GPL-2.0
/* For scripts/bench-programs: two threads add to a total, as often as the argument says. */
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static long total, times;

static void *add(void *unused)
{
	for (long i = 0; i < times; i++) {
#ifdef LOCKS
		pthread_mutex_lock(&mutex);
#endif
		total++;
#ifdef LOCKS
		pthread_mutex_unlock(&mutex);
#endif
	}
	return NULL;
}

int main(int argc, char *argv[])
{
	pthread_t first, second;

	times = strtol(argv[1], NULL, 10);
	pthread_create(&first, NULL, add, NULL);
	pthread_create(&second, NULL, add, NULL);
	pthread_join(first, NULL);
	pthread_join(second, NULL);
	assert(total == 2 * times);
}
