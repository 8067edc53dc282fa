// SPDX-License-Identifier: GPL-2.0
// race-freedom:
// says sender writes message at flag.c:14, and main reads it at flag.c:26
/* The README's example: a relaxed flag does not publish the message. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>

int message;
atomic_int ready;

void *sender(void *unused)
{
	message = 42;
	atomic_store_explicit(&ready, 1, memory_order_relaxed);
	return NULL;
}

int main(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, sender, NULL);
	while (!atomic_load_explicit(&ready, memory_order_relaxed))
		;
	printf("%d\n", message);
}
