// SPDX-License-Identifier: GPL-2.0
// race-freedom: -- 10000000
// says hits
// says count_up
// says @increment
// clang race-freedom: -- 10000000
// says hits
// says @increment
// race-freedom: -DKIND=volatile -- 2
// says --volatile relaxed
// assertions: -DKIND=volatile --volatile relaxed -- 2
// says @total
// assertions: -DKIND=_Atomic -- 10000000
// says @total
#include "../course.h"

#ifndef KIND
#define KIND
#endif

static KIND int hits;
static int loops;

static void *count_up(void *name)
{
	int i;

	printf("%s: begin, i is at %p\n", (char *)name, (void *)&i);
	for (i = 0; i < loops; i++) {
		int before = hits;

		hits = before + 1; /* @increment */
		assert(hits > before); /* @total */
	}
	return NULL;
}

int main(int argc, char *argv[])
{
	pthread_t a, b;

	loops = atoi(argv[1]);
	Pthread_create(&a, count_up, "A");
	Pthread_create(&b, count_up, "B");
	Pthread_join(a, NULL);
	Pthread_join(b, NULL);
}
