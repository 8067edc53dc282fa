// SPDX-License-Identifier: GPL-2.0
// ok:
#include <errno.h>
#include <string.h>
#include "../together.h"

static pthread_once_t once = PTHREAD_ONCE_INIT;
static pthread_key_t key;
static int setups;
static atomic_int destroyed;
static __thread int calls = 40;
static _Thread_local char name[16];

static void destroy(void *value)
{
	free(value);
	destroyed++;
}

static void set_up(void)
{
	setups++;
	pthread_key_create(&key, destroy);
}

static void *use(void *index)
{
	pthread_once(&once, set_up);
	assert(setups == 1 && !pthread_getspecific(key));
	snprintf(name, sizeof(name), "thread %ld", (long)index);
	pthread_setspecific(key, strdup(name));
	errno = (long)index + 1;
	calls++;
	sched_yield();
	assert(!strcmp(pthread_getspecific(key), name));
	assert(calls == 41 && errno == (long)index + 1);
	return NULL;
}

int main(void)
{
	calls = 7;
	TOGETHER(use, use);
	assert(destroyed == 2 && calls == 7 && !*name);
	assert(pthread_key_delete(key) == 0);
}
