// SPDX-License-Identifier: GPL-2.0
// ok:
// progress: -DMUTEX_FIRST
// says full
// says @wait
/* A producer and a consumer that run for ever. One must not sleep with the mutex held. */
#include "../course.h"

static sem_t empty, full, mutex;
static int slots[2], in, out;

static void *producer(void *unused)
{
	for (;;) {
		int item = rand() % 100;

		Sem_wait(&empty);
		Sem_wait(&mutex);
		slots[in] = item;
		in = (in + 1) % 2;
		Sem_post(&mutex);
		Sem_post(&full);
	}
}

static void *consumer(void *unused)
{
	for (;;) {
#ifdef MUTEX_FIRST
		Sem_wait(&mutex);
		Sem_wait(&full); /* @wait */
#else
		Sem_wait(&full);
		Sem_wait(&mutex);
#endif
		printf("consumed %d\n", slots[out]);
		out = (out + 1) % 2;
		Sem_post(&mutex);
		Sem_post(&empty);
	}
}

int main(void)
{
	pthread_t threads[2];

	Sem_init(&empty, 2);
	Sem_init(&full, 0);
	Sem_init(&mutex, 1);
	Pthread_create(&threads[0], producer, NULL);
	Pthread_create(&threads[1], consumer, NULL);
	Pthread_join(threads[0], NULL);
}
