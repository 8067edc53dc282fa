// SPDX-License-Identifier: GPL-2.0
/*
 * A sequential queue, made atomic by a lock round each operation. Nobody waits
 * for room or for an item, so any lock will do: try others with --with.
 */
#include "parts/items.h"
#include "parts/ring.h"

static struct lock *lock;
static struct ring queue;
static word *length;

static void producer(void)
{
	unsigned int items;

	acquire(lock);
	items = load(length);
	if (items < queue.size) {
		put(&queue, produce());
		store(length, items + 1);
	}
	release(lock);
}

static void consumer(void)
{
	unsigned int items;

	acquire(lock);
	items = load(length);
	if (items > 0) {
		consume(take(&queue));
		store(length, items - 1);
	}
	release(lock);
}

static void declare(void)
{
	lock = new_lock("tas", "queue");
	queue = new_ring(unit_count());
	length = new_word(0, "length");
	judge_items();
	new_threads(producer, thread_count() / 2);
	new_threads(consumer, threads_left());
}

PROBLEM(locked_queue) = {
	.name = "locked-queue",
	.summary = "a queue made atomic by any lock",
	.invariant = ITEMS_INVARIANT,
	.threads = 4,
	.check_threads = 3,
	.units = 2,
	.declare = declare,
};
