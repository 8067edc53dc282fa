// SPDX-License-Identifier: GPL-2.0
// memory-safety: -- local
// says @late
// race-freedom: -DPUBLISH=relaxed -- node
// says allocates
// ok: -DPUBLISH=release -- node
// api-use: -- barrier
// says @again
/* Memory that another thread uses before its life is ordered to begin, or after it ends. */
#include <string.h>
#include "../together.h"

#ifndef PUBLISH
#define PUBLISH release
#endif

static pthread_t reader;
static atomic_int *_Atomic node;

static void *read_local(void *local)
{
	return (void *)(long)*(int *)local; /* @late */
}

static void start_reader(void)
{
	int local = 3;

	pthread_create(&reader, NULL, read_local, &local);
}

/* Its frame takes the place of the other's. */
static void join_reader(void)
{
	void *results[16];

	pthread_join(reader, results);
}

static void *publish(void *unused)
{
	atomic_store_explicit(&node, calloc(1, sizeof(*node)), PUBLISH);
	return NULL;
}

static void *follow(void *unused)
{
	atomic_int *found = atomic_load_explicit(&node, acquire);

	assert(!found || !atomic_load_explicit(found, relaxed));
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_barrier_t barrier;

	pthread_barrier_init(&barrier, NULL, 1);
	if (!strcmp(argv[1], "barrier"))
		pthread_barrier_init(&barrier, NULL, 2); /* @again */
	if (!strcmp(argv[1], "node")) {
		TOGETHER(publish, follow);
		return 0;
	}
	start_reader();
	join_reader();
}
