// SPDX-License-Identifier: GPL-2.0
// starves:
// says writer
/* Readers that overlap keep the writer out for ever, which is reported but is no failure. */
#include "../course.h"

static sem_t counting, room;
static int readers, page;

static void *reader(void *unused)
{
	while (1) {
		Sem_wait(&counting);
		if (++readers == 1)
			Sem_wait(&room);
		Sem_post(&counting);
		printf("read %d\n", page);
		Sem_wait(&counting);
		if (--readers == 0)
			Sem_post(&room);
		Sem_post(&counting);
	}
}

static void *writer(void *unused)
{
	while (1) {
		Sem_wait(&room);
		page = !page;
		Sem_post(&room);
		usleep(1000);
	}
}

int main(void)
{
	pthread_t threads[3];

	Sem_init(&counting, 1);
	Sem_init(&room, 1);
	for (int i = 0; i < 3; i++)
		Pthread_create(&threads[i], i ? reader : writer, NULL);
	for (int i = 0; i < 3; i++)
		Pthread_join(threads[i], NULL);
}
