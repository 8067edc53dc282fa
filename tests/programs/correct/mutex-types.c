// SPDX-License-Identifier: GPL-2.0
// ok:
/* The errors that POSIX defines are results, not misuse. */
#include <errno.h>
#include <time.h>
#include "../together.h"

static pthread_mutex_t recursive, checked, normal = PTHREAD_MUTEX_INITIALIZER;
static int total;

static void *add(void *unused)
{
	pthread_mutex_lock(&recursive);
	assert(pthread_mutex_trylock(&recursive) == 0);
	pthread_mutex_unlock(&recursive);
	total++;
	pthread_mutex_unlock(&recursive);
	return NULL;
}

static void *intrude(void *unused)
{
	struct timespec soon;

	clock_gettime(CLOCK_REALTIME, &soon);
	soon.tv_sec++;
	assert(pthread_mutex_unlock(&checked) == EPERM);
	assert(pthread_mutex_trylock(&normal) == EBUSY);
	assert(pthread_mutex_timedlock(&normal, &soon) == ETIMEDOUT);
	return NULL;
}

int main(void)
{
	pthread_mutexattr_t type;

	pthread_mutexattr_init(&type);
	pthread_mutexattr_settype(&type, PTHREAD_MUTEX_RECURSIVE);
	pthread_mutex_init(&recursive, &type);
	pthread_mutexattr_settype(&type, PTHREAD_MUTEX_ERRORCHECK);
	pthread_mutex_init(&checked, &type);
	pthread_mutexattr_destroy(&type);

	pthread_mutex_lock(&normal);
	pthread_mutex_lock(&checked);
	assert(pthread_mutex_lock(&checked) == EDEADLK);
	assert(pthread_mutex_trylock(&normal) == EBUSY);
	TOGETHER(add, add, intrude);
	assert(pthread_mutex_unlock(&checked) == 0);
	assert(pthread_mutex_unlock(&checked) == EPERM);
	assert(pthread_mutex_unlock(&recursive) == EPERM);
	pthread_mutex_unlock(&normal);
	assert(total == 2);
}
