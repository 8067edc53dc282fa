// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "stop.h"
#include "threads.h"
#include "usage.h"

/* The usual default, which 'ulimit -s' would otherwise change. */
#define STACK_BYTES (8 << 20)

struct start {
	void *(*run)(void *data);
	void *data;
	char name[16]; /* the kernel's limit */
};

/* It names itself, so that its first event in a trace has the name already. */
static void *begin(void *data)
{
	struct start start = *(struct start *)data;

	free(data);
	pthread_setname_np(pthread_self(), start.name);
	return start.run(start.data);
}

pthread_t start_thread(void *(*run)(void *data), void *data, const char *role, unsigned int index)
{
	struct start *start = xcalloc(1, sizeof(*start));
	sigset_t stops = stop_signals();
	pthread_attr_t attributes;
	pthread_t thread;
	char number[12];
	int room, err;

	*start = (struct start){ .run = run, .data = data };
	room = (int)sizeof(start->name) - 1 - snprintf(number, sizeof(number), " %u", index);
	memcpy(mempcpy(start->name, role, strnlen(role, room)), number, strlen(number) + 1);

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, STACK_BYTES);
	pthread_attr_setsigmask_np(&attributes, &stops);
	err = pthread_create(&thread, &attributes, begin, start);
	pthread_attr_destroy(&attributes);
	if (err)
		fail("cannot start thread %u: %s; use fewer --threads", index, strerror(err));
	return thread;
}
