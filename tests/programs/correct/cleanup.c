// SPDX-License-Identifier: GPL-2.0
// ok:
/* A cleanup handler gives the mutex back when its thread exits. */
#include "../together.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int total;

static void unlock(void *held)
{
	pthread_mutex_unlock(held);
}

static void *add(void *exits)
{
	pthread_mutex_lock(&mutex);
	pthread_cleanup_push(unlock, &mutex);
	total++;
	if (exits)
		pthread_exit(NULL);
	pthread_cleanup_pop(1);
	return NULL;
}

int main(void)
{
	TOGETHER(add, add);
	assert(total == 2);
}
