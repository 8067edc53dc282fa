// SPDX-License-Identifier: GPL-2.0
/*
 * The bounded buffer (Dijkstra, 1965). Two semaphores count the empty and the
 * full slots. Each end has its own mutex, so a producer and a consumer can be
 * at work together.
 */
#include "parts/items.h"
#include "parts/ring.h"

static struct semaphore *empty, *full, *putting, *taking;
static struct ring buffer;

static void producer(void)
{
	down(empty);
	down(putting);
	put(&buffer, produce());
	up(putting);
	up(full);
}

static void consumer(void)
{
	down(full);
	down(taking);
	consume(take(&buffer));
	up(taking);
	up(empty);
}

static void declare(void)
{
	empty = new_semaphore("semaphore", unit_count(), "empty");
	full = new_semaphore("semaphore", 0, "full");
	putting = new_semaphore("semaphore", 1, "putting");
	taking = new_semaphore("semaphore", 1, "taking");
	buffer = new_ring(unit_count());
	judge_items();
	new_threads(producer, thread_count() / 2);
	new_threads(consumer, threads_left());
}

PROBLEM(bounded_buffer) = {
	.name = "bounded-buffer",
	.summary = "many producers and consumers; semaphores count the empty and the full slots",
	.invariant = ITEMS_INVARIANT,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 4,
	.units = 2,
	.declare = declare,
};
