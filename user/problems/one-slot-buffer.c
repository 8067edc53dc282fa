// SPDX-License-Identifier: GPL-2.0
/*
 * Producers and consumers share one slot. The two semaphores are one binary
 * semaphore split in two: at most one of them is 1, so whoever passes either is
 * alone at the slot.
 */
#include "parts/items.h"

static struct semaphore *empty, *full;
static word *slot;

static void producer(void)
{
	down(empty);
	store(slot, produce());
	up(full);
}

static void consumer(void)
{
	down(full);
	consume(load(slot));
	up(empty);
}

static void declare(void)
{
	empty = new_semaphore("semaphore-binary", 1, "empty");
	full = new_semaphore("semaphore-binary", 0, "full");
	slot = new_word(0, "slot");
	judge_items();
	new_threads(producer, thread_count() / 2);
	new_threads(consumer, threads_left());
}

PROBLEM(one_slot_buffer) = {
	.name = "one-slot-buffer",
	.summary = "producers and consumers take turns at one slot, by a split binary semaphore",
	.invariant = ITEMS_INVARIANT,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 4,
	.declare = declare,
};
