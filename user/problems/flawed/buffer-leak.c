// SPDX-License-Identifier: GPL-2.0
/*
 * A bounded buffer whose consumer forgets to give its slot back. No item is
 * harmed, but once every slot has been used both threads wait for ever.
 */
#include "parts/items.h"
#include "parts/ring.h"

static struct semaphore *empty, *full;
static struct ring buffer;

static void producer(void)
{
	down(empty);
	put(&buffer, produce());
	up(full);
}

static void consumer(void)
{
	down(full);
	consume(take(&buffer));
	/* The mistake: up(empty) belongs here. */
}

static void declare(void)
{
	empty = new_semaphore("semaphore", unit_count(), "empty");
	full = new_semaphore("semaphore", 0, "full");
	buffer = new_ring(unit_count());
	judge_items();
	new_threads(producer, 1);
	new_threads(consumer, 1);
}

PROBLEM(buffer_leak) = {
	.name = "buffer-leak",
	.summary = "a bounded buffer whose consumer never returns the slot",
	.invariant = ITEMS_INVARIANT,
	.flaws = SYNCDEMO_PROGRESS,
	.threads = 2,
	.max_threads = 2,
	.units = 2,
	.declare = declare,
};
