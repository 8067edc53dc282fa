// SPDX-License-Identifier: GPL-2.0
// api-use: -- 0
// says @foreign
// api-use: -- 1
// says @unlocked
// api-use: -- 2
// says @busy
// api-use: -- 3
// says @bare
// api-use: -- 4
// says @destroyed
// api-use|progress: -- 5
// says @again
// api-use: -- 6
// says @twice
// api-use: -- 7
// says @detached
// api-use: -- 8
// says @rwlock
// api-use: -- 9
// says @awaited
// progress|api-use: -- 10
// api-use: -- 11
// api-use: -- 12
#include "../together.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t cond = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static atomic_bool taken;

static void *take(void *waits)
{
	pthread_mutex_lock(&mutex);
	taken = true;
	while (waits)
		pthread_cond_wait(&cond, &mutex);
	return NULL;
}

static pthread_t start_taker(void *waits)
{
	pthread_t thread;

	pthread_create(&thread, NULL, take, waits);
	while (!taken)
		;
	return thread;
}

int main(int argc, char **argv)
{
	pthread_t thread;

	switch (atoi(argv[1])) {
	case 0:
		start_taker(NULL);
		return pthread_mutex_unlock(&mutex); /* @foreign */
	case 1:
		return pthread_mutex_unlock(&mutex); /* @unlocked */
	case 2:
		start_taker(NULL);
		return pthread_mutex_destroy(&mutex); /* @busy */
	case 3:
		return pthread_cond_wait(&cond, &mutex); /* @bare */
	case 4:
		pthread_mutex_destroy(&mutex);
		return pthread_mutex_lock(&mutex); /* @destroyed */
	case 5:
		pthread_mutex_lock(&mutex);
		return pthread_mutex_lock(&mutex); /* @again */
	case 6:
		thread = start_taker(NULL);
		pthread_join(thread, NULL);
		return pthread_join(thread, NULL); /* @twice */
	case 7:
		thread = start_taker(argv);
		pthread_detach(thread);
		return pthread_join(thread, NULL); /* @detached */
	case 8:
		return pthread_rwlock_unlock(&rwlock); /* @rwlock */
	case 9:
		start_taker(argv);
		pthread_mutex_lock(&mutex);
		return pthread_cond_destroy(&cond); /* @awaited */
	case 11:
		pthread_cond_destroy(&cond);
		return pthread_cond_destroy(&cond);
	case 12:
		pthread_rwlock_wrlock(&rwlock);
		return pthread_rwlock_init(&rwlock, NULL);
	default:
		pthread_join(start_taker(NULL), NULL);
		return pthread_mutex_lock(&mutex);
	}
}
