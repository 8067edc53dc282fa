// SPDX-License-Identifier: GPL-2.0
// ok: -- 1 2 2
// long ok: -- 2 4 3
/* Two conditions, sizes from the command line, and an end marker for each consumer. */
#include "../course.h"

static int size, items, consumers, *ring, head, tail, used;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t has_room = PTHREAD_COND_INITIALIZER, has_item = PTHREAD_COND_INITIALIZER;

static void *producer(void *unused)
{
	for (int i = 1; i <= items + consumers; i++) {
		Mutex_lock(&mutex);
		while (used == size)
			Cond_wait(&has_room, &mutex);
		ring[tail] = i <= items ? i : -1;
		tail = (tail + 1) % size;
		used++;
		Cond_signal(&has_item);
		Mutex_unlock(&mutex);
	}
	return NULL;
}

static void *consumer(void *unused)
{
	for (long sum = 0, item;; sum += item) {
		Mutex_lock(&mutex);
		while (!used)
			Cond_wait(&has_item, &mutex);
		item = ring[head];
		head = (head + 1) % size;
		used--;
		Cond_signal(&has_room);
		Mutex_unlock(&mutex);
		if (item < 0)
			return (void *)sum;
		printf("got %ld\n", item);
	}
}

int main(int argc, char *argv[])
{
	pthread_t threads[10];
	long total = 0;
	void *sum;

	assert(argc == 4);
	size = atoi(argv[1]);
	items = atoi(argv[2]);
	assert(sscanf(argv[3], "%d", &consumers) == 1);
	ring = malloc(size * sizeof(int));
	for (int i = 0; i <= consumers; i++)
		Pthread_create(&threads[i], i ? consumer : producer, NULL);
	for (int i = 0; i <= consumers; i++) {
		Pthread_join(threads[i], &sum);
		total += (long)sum;
	}
	assert(total == items * (items + 1) / 2);
}
