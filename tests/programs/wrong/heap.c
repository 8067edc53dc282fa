// SPDX-License-Identifier: GPL-2.0
// memory-safety: -- 0
// says @freed
// memory-safety: -- 1
// says @twice
// memory-safety: -- 2
// says @past
// memory-safety: -- 3
// says @before
// memory-safety: -- 4
// says @string
// memory-safety: -- 5
// says @moved
// memory-safety: -- 6
// says @middle
// memory-safety: -- 7
// says @mutex
// memory-safety: -- 8
// says @stack
// clang memory-safety: -- 2
// says @past
#include <string.h>
#include "../together.h"

static void *discard(void *block)
{
	free(block);
	return NULL;
}

static void *lend(void *where)
{
	int local = 1;

	*(int **)where = &local;
	return NULL;
}

static void in_a_thread(void *(*start)(void *), void *argument)
{
	pthread_t thread;

	pthread_create(&thread, NULL, start, argument);
	pthread_join(thread, NULL);
}

int main(int argc, char **argv)
{
	int *cells = calloc(3, sizeof(int)), *others = calloc(3, sizeof(int));
	pthread_mutex_t *mutex = calloc(1, sizeof(*mutex));

	switch (atoi(argv[1])) {
	case 0:
		in_a_thread(discard, cells);
		others = malloc(3 * sizeof(int));
		return cells[1]; /* @freed */
	case 1:
		in_a_thread(discard, cells);
		free(cells); /* @twice */
		break;
	case 2:
		cells[argc + 1] = 1; /* @past */
		break;
	case 3:
		return others[1 - argc]; /* @before */
	case 4:
		puts(strcpy(malloc(strlen(argv[1])), argv[1])); /* @string */
		break;
	case 5:
		others = realloc(cells, 4000);
		return *cells; /* @moved */
	case 6:
		free(cells + argc); /* @middle */
		break;
	case 7:
		in_a_thread(discard, mutex);
		return pthread_mutex_lock(mutex); /* @mutex */
	default:
		in_a_thread(lend, &cells);
		return *cells; /* @stack */
	}
}
