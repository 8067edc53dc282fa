// SPDX-License-Identifier: GPL-2.0
// progress:
/* It is a signal that closes this circle of locks, and main() does not wait to see it. */
#include "../together.h"

static pthread_mutex_t outer = PTHREAD_MUTEX_INITIALIZER, inner = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static atomic_int stage;

static void *sleep_with_outer(void *unused)
{
	pthread_mutex_lock(&outer);
	pthread_mutex_lock(&inner);
	stage = 1;
	while (stage != 2)
		pthread_cond_wait(&changed, &inner);
	pthread_mutex_unlock(&inner);
	pthread_mutex_unlock(&outer);
	return NULL;
}

static void *take_both(void *unused)
{
	while (stage != 1)
		;
	pthread_mutex_lock(&inner);
	stage = 2;
	pthread_mutex_lock(&outer);
	pthread_mutex_unlock(&outer);
	pthread_mutex_unlock(&inner);
	return NULL;
}

int main(void)
{
	pthread_t threads[2];

	pthread_create(&threads[0], NULL, sleep_with_outer, NULL);
	pthread_create(&threads[1], NULL, take_both, NULL);
	while (stage != 2)
		;
	pthread_cond_signal(&changed);
}
