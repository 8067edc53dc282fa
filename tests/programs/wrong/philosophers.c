// SPDX-License-Identifier: GPL-2.0
// progress:
// says deadlock
// says forks\[2\]
// says philosopher
// says @second
// clang progress:
// says forks\[2\]
// ok: -DLEFT_HANDED=0
// long progress: -DSEATS=5
// long ok: -DSEATS=5 -DLEFT_HANDED=0
#include <time.h>
#include "../course.h"

#ifndef SEATS
#define SEATS 3
#endif
#ifndef LEFT_HANDED
#define LEFT_HANDED SEATS
#endif

static pthread_mutex_t forks[SEATS];

static void *philosopher(void *argument)
{
	int me = *(int *)argument, swap = me == LEFT_HANDED;

	while (1) {
		printf("%d thinks\n", me);
		usleep(rand() % 1000);
		Mutex_lock(&forks[(me + swap) % SEATS]);
		Mutex_lock(&forks[(me + !swap) % SEATS]); /* @second */
		printf("%d eats\n", me);
		usleep(random() % 1000);
		Mutex_unlock(&forks[me]);
		Mutex_unlock(&forks[(me + 1) % SEATS]);
	}
	return NULL;
}

int main(void)
{
	pthread_t threads[SEATS];
	int names[SEATS];

	srand(time(NULL));
	for (int i = 0; i < SEATS; i++)
		pthread_mutex_init(&forks[i], NULL);
	for (int i = 0; i < SEATS; i++) {
		names[i] = i;
		Pthread_create(&threads[i], philosopher, &names[i]);
	}
	for (int i = 0; i < SEATS; i++)
		Pthread_join(threads[i], NULL);
}
