// SPDX-License-Identifier: GPL-2.0
// progress:
// says waits to write under table
// refused: -DKIND=PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP
/* A reader and a writer wait for each other, and main() does not wait for them. */
#define _GNU_SOURCE
#include <unistd.h>
#include "../together.h"

#ifndef KIND
#define KIND PTHREAD_RWLOCK_INITIALIZER
#endif

static pthread_rwlock_t table = KIND;
static pthread_mutex_t journal = PTHREAD_MUTEX_INITIALIZER;

static void *look_up(void *unused)
{
	pthread_rwlock_rdlock(&table);
	pthread_mutex_lock(&journal);
	pthread_mutex_unlock(&journal);
	pthread_rwlock_unlock(&table);
	return NULL;
}

static void *update(void *unused)
{
	pthread_mutex_lock(&journal);
	pthread_rwlock_wrlock(&table);
	pthread_rwlock_unlock(&table);
	pthread_mutex_unlock(&journal);
	return NULL;
}

int main(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, look_up, NULL);
	pthread_create(&thread, NULL, update, NULL);
	sleep(1);
}
