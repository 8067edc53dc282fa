// SPDX-License-Identifier: GPL-2.0
// ok: --outputs -- condition
// prints ["in time\n", "too late\n"]
// ok: --outputs -- semaphore
// prints ["in time\n", "too late\n"]
// ok: --outputs -- rwlock
// prints ["in time\n", "too late\n"]
#include <errno.h>
#include <semaphore.h>
#include <string.h>
#include <time.h>
#include "../together.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_cond_t changed;
static sem_t posted;
static int ready;

static void *give(void *unused)
{
	pthread_rwlock_wrlock(&rwlock);
	pthread_mutex_lock(&mutex);
	ready = 1;
	pthread_cond_signal(&changed);
	pthread_mutex_unlock(&mutex);
	pthread_rwlock_unlock(&rwlock);
	sem_post(&posted);
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_condattr_t clock;
	struct timespec deadline;
	pthread_t giver;
	int err = 0;

	pthread_condattr_init(&clock);
	pthread_condattr_setclock(&clock, CLOCK_REALTIME);
	pthread_cond_init(&changed, &clock);
	sem_init(&posted, 0, 0);
	assert(sem_trywait(&posted) == -1 && errno == EAGAIN);
	pthread_create(&giver, NULL, give, NULL);
	clock_gettime(CLOCK_REALTIME, &deadline);
	deadline.tv_sec += 5;
	if (!strcmp(argv[1], "condition")) {
		pthread_mutex_lock(&mutex);
		while (!ready && !err)
			err = pthread_cond_timedwait(&changed, &mutex, &deadline);
		pthread_mutex_unlock(&mutex);
	} else if (!strcmp(argv[1], "semaphore")) {
		err = sem_timedwait(&posted, &deadline) ? errno : 0;
		assert(err || ready);
	} else {
		err = pthread_rwlock_timedrdlock(&rwlock, &deadline);
		if (!err)
			pthread_rwlock_unlock(&rwlock);
	}
	assert(!err || err == ETIMEDOUT);
	puts(err ? "too late" : "in time");
	pthread_join(giver, NULL);
}
