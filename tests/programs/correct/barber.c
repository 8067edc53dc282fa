// SPDX-License-Identifier: GPL-2.0
// ok:
/* The barber is still asleep when main returns, which does not matter. */
#include <time.h>
#include "../course.h"

static sem_t customers, chair;
static pthread_mutex_t door = PTHREAD_MUTEX_INITIALIZER;
static int free_seats = 1;

static void *barber(void *unused)
{
	for (;;) {
		sem_wait(&customers);
		pthread_mutex_lock(&door);
		free_seats++;
		sem_post(&chair);
		pthread_mutex_unlock(&door);
		sleep(rand() % 3);
	}
}

static void *customer(void *name)
{
	pthread_mutex_lock(&door);
	if (!free_seats) {
		pthread_mutex_unlock(&door);
		printf("%ld leaves\n", (long)name);
		pthread_exit(0);
	}
	free_seats--;
	sem_post(&customers);
	pthread_mutex_unlock(&door);
	sem_wait(&chair);
	pthread_exit(0);
}

int main(void)
{
	pthread_t shop, visitors[3];

	srand(time(NULL));
	sem_init(&customers, 0, 0);
	sem_init(&chair, 0, 0);
	pthread_create(&shop, NULL, barber, NULL);
	for (long i = 0; i < 3; i++)
		pthread_create(&visitors[i], NULL, customer, (void *)i);
	for (int i = 0; i < 3; i++)
		pthread_join(visitors[i], NULL);
	assert(free_seats == 1);
}
