// SPDX-License-Identifier: GPL-2.0
// progress: -DWAKE=pthread_cond_signal
// says shelf->changed
// ok: -DWAKE=pthread_cond_broadcast
/* A baker's signal may wake the other baker instead of the customer. */
#include "../together.h"

static struct shelf {
	pthread_mutex_t lock;
	pthread_cond_t changed;
	int loaves;
} * shelf;

static void change(int by)
{
	pthread_mutex_lock(&shelf->lock);
	while (shelf->loaves + by < 0 || shelf->loaves + by > 1)
		pthread_cond_wait(&shelf->changed, &shelf->lock);
	shelf->loaves += by;
	WAKE(&shelf->changed);
	pthread_mutex_unlock(&shelf->lock);
}

static void *baker(void *unused)
{
	change(1);
	change(1);
	return NULL;
}

static void *customer(void *unused)
{
	for (int i = 0; i < 4; i++)
		change(-1);
	return NULL;
}

int main(void)
{
	shelf = malloc(sizeof(*shelf));
	*shelf = (struct shelf){ PTHREAD_MUTEX_INITIALIZER, PTHREAD_COND_INITIALIZER, 0 };
	TOGETHER(baker, baker, customer);
}
