// SPDX-License-Identifier: GPL-2.0
// api-use: -- 0
// says @mutex
// api-use|memory-safety: -- 1
// says @free
// progress: -- 2
// race-freedom: -- 3
// says @value
/* Objects that are reset or freed in use, a turn that never comes, and a copy that races. */
#include "../together.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t *cond;
static struct point {
	long x, y, z;
} point;
static int way;

static long height(struct point copy)
{
	return copy.y;
}

static void *other(void *unused)
{
	pthread_mutex_lock(&mutex);
	point.y = 1;
	while (way == 1)
		pthread_cond_wait(cond, &mutex);
	pthread_mutex_unlock(&mutex);
	return NULL;
}

int main(int argc, char **argv)
{
	pthread_t thread;

	way = atoi(argv[1]);
	cond = calloc(1, sizeof(*cond));
	pthread_create(&thread, NULL, other, NULL);
	if (way == 3)
		return height(point); /* @value */
	for (;;) {
		pthread_mutex_lock(&mutex);
		if (way == 0)
			return pthread_mutex_init(&mutex, NULL); /* @mutex */
		if (point.y == way)
			break;
		pthread_mutex_unlock(&mutex);
	}
	free(cond); /* @free */
}
