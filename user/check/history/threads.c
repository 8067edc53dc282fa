// SPDX-License-Identifier: GPL-2.0
/*
 * What orders threads, besides atomic accesses: fences, and the library's operations.
 */
#include "facts.h"

/* On x86 each of the library's operations has a locked instruction in it. */
static void enter_library(unsigned int thread)
{
	order_visit(thread, 0);
	if (facts.setup.rules == RULES_TSO)
		flow_all_values(now_of(thread));
}

void history_acquire(unsigned int thread, u64 channel)
{
	enter_library(thread);
	flow(holder_at(channel, 0), now_of(thread), KNOWS_ALL);
}

void history_release(unsigned int thread, u64 channel)
{
	enter_library(thread);
	flow(now_of(thread), holder_at(channel, 0), KNOWS_ALL);
}

void history_reset(u64 channel)
{
	forget(holder_at(channel, 0));
}

void history_pass(unsigned int from, unsigned int to)
{
	enter_library(from);
	flow(now_of(from), now_of(to), KNOWS_ALL);
	enter_library(to);
}

void history_retire(unsigned int thread)
{
	forget(now_of(thread));
	if (facts.setup.fences) {
		forget(holder_of(thread, THREAD_PENDING));
		forget(holder_of(thread, THREAD_FENCED));
	}
	if (facts.event_count)
		forget(holder_of(thread, THREAD_EARLIER));
}

void history_fence(unsigned int thread, int order)
{
	u32 self = now_of(thread);

	if (facts.setup.rules != RULES_C11) {
		if (order == __ATOMIC_SEQ_CST)
			flow_all_values(self);
		return;
	}
	order_visit(thread, 0);
	if (acquires(order)) {
		flow(holder_of(thread, THREAD_PENDING), self, KNOWS_ALL);
		forget(holder_of(thread, THREAD_PENDING));
	}
	if (order == __ATOMIC_SEQ_CST)
		order_fence(thread);
	if (releases(order))
		flow(self, holder_of(thread, THREAD_FENCED), KNOWS_ORDER | KNOWS_VALUES);
}
