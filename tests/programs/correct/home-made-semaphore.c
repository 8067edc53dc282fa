// SPDX-License-Identifier: GPL-2.0
// ok:
/* A semaphore from a mutex and a condition, which lets two of three threads in. */
#include <stdatomic.h>
#include "../course.h"

typedef struct {
	int units;
	pthread_mutex_t mutex;
	pthread_cond_t raised;
} gate_t;

static gate_t gate;
static atomic_int inside;

static void *visit(void *unused)
{
	Mutex_lock(&gate.mutex);
	while (gate.units <= 0)
		Cond_wait(&gate.raised, &gate.mutex);
	gate.units--;
	Mutex_unlock(&gate.mutex);

	assert(++inside <= 2);
	sleep(1);
	inside--;

	Mutex_lock(&gate.mutex);
	gate.units++;
	Cond_signal(&gate.raised);
	Mutex_unlock(&gate.mutex);
	return NULL;
}

int main(void)
{
	pthread_t threads[3];

	gate.units = 2;
	pthread_mutex_init(&gate.mutex, NULL);
	pthread_cond_init(&gate.raised, NULL);
	for (int i = 0; i < 3; i++)
		Pthread_create(&threads[i], visit, NULL);
	for (int i = 0; i < 3; i++)
		Pthread_join(threads[i], NULL);
	assert(!pthread_cond_destroy(&gate.raised) && !pthread_mutex_destroy(&gate.mutex));
}
