// SPDX-License-Identifier: GPL-2.0
/*
 * A printer that always goes to the most important thread that waits; thread 0
 * is the most important. Two busy threads can pass it back and forth for ever
 * over the head of a third.
 */
#include "parts/baton.h"
#include "parts/resource.h"

static const struct guard *my_turn[MAX_THREADS];
static word *idle_printers;

static bool printer_idle(void)
{
	return load(idle_printers) > 0;
}

static void client(void)
{
	take_baton();
	note_request(thread_index());
	await_guard(my_turn[thread_index()]);
	fetch_add(idle_printers, -1);
	pass_baton();

	use_resource();

	take_baton();
	note_release();
	fetch_add(idle_printers, 1);
	pass_baton();
}

static void declare(void)
{
	new_baton();
	for (unsigned int i = 0; i < thread_count(); i++)
		my_turn[i] = new_guard(printer_idle, "printer idle");
	idle_printers = new_word(1, "idle_printers");
	judge_resource();
	new_threads(client, thread_count());
}

PROBLEM(priority_printer) = {
	.name = "priority-printer",
	.summary = "the printer always goes to the highest priority",
	.invariant = "the printer goes to the most important thread that waits",
	.flaws = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 3,
	.min_threads = 3,
	.may_rest = true,
	.declare = declare,
};
