// SPDX-License-Identifier: GPL-2.0
/*
 * An ordinary program, which each build of the checker must judge alike. It is right
 * with -D ORDER=memory_order_release, and races with memory_order_relaxed.
 */
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static int visits;
static int *_Atomic mailbox;

static void visit(void)
{
	pthread_mutex_lock(&mutex);
	visits++;
	pthread_mutex_unlock(&mutex);
}

static void *send_letter(void *unused)
{
	int *letter = malloc(sizeof(*letter));

	*letter = 42;
	atomic_store_explicit(&mailbox, letter, ORDER);
	visit();
	return NULL;
}

int main(void)
{
	pthread_t sender;
	int *letter;

	pthread_create(&sender, NULL, send_letter, NULL);
	do
		letter = atomic_load_explicit(&mailbox, memory_order_acquire);
	while (!letter);
	assert(*letter == 42);
	free(letter);
	visit();
	pthread_join(sender, NULL);
	assert(visits == 2);
	return 0;
}
