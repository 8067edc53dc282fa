/* SPDX-License-Identifier: GPL-2.0 */
/* The wrappers that an operating-systems course hands out with its examples. */
#ifndef COURSE_H
#define COURSE_H

#include <assert.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

#define Pthread_create(thread, start, argument) \
	assert(pthread_create(thread, NULL, start, argument) == 0)
#define Pthread_join(thread, result) assert(pthread_join(thread, result) == 0)
#define Mutex_lock(mutex) assert(pthread_mutex_lock(mutex) == 0)
#define Mutex_unlock(mutex) assert(pthread_mutex_unlock(mutex) == 0)
#define Cond_wait(cond, mutex) assert(pthread_cond_wait(cond, mutex) == 0)
#define Cond_signal(cond) assert(pthread_cond_signal(cond) == 0)
#define Sem_init(sem, value) assert(sem_init(sem, 0, value) == 0)
#define Sem_wait(sem) assert(sem_wait(sem) == 0)
#define Sem_post(sem) assert(sem_post(sem) == 0)

static inline double seconds_now(void)
{
	struct timeval now;

	assert(gettimeofday(&now, NULL) == 0);
	return now.tv_sec + now.tv_usec / 1e6;
}

static inline void burn(int seconds)
{
	double began = seconds_now();

	while (seconds_now() - began < seconds)
		;
}

#endif /* COURSE_H */
