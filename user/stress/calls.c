// SPDX-License-Identifier: GPL-2.0
/*
 * Calls are numbered with no gaps. So when one gets in, each lower number that has
 * not been seen is a call that it has passed. The count is exact, and samples nothing.
 */
#include <stdatomic.h>
#include <stdlib.h>

#include "calls.h"
#include "common/usage.h"

struct passed_call {
	u64 number;
	u64 overtaken;
};

/* Guarded by the object under test, but for the numbering. */
struct calls {
	atomic_ullong numbered;

	u64 highest __aligned(64); /* among those that got in */
	u64 worst;
	unsigned int count, capacity;
	struct passed_call passed[];
};

struct calls *calls_new(unsigned int threads)
{
	struct calls *calls = own_lines(sizeof(*calls) + threads * sizeof(*calls->passed));

	calls->capacity = threads;
	return calls;
}

void calls_free(struct calls *calls)
{
	free(calls);
}

u64 calls_number(struct calls *calls)
{
	return atomic_fetch_add_explicit(&calls->numbered, 1, memory_order_relaxed) + 1;
}

void calls_enter(struct calls *calls, u64 number)
{
	unsigned int kept = 0;

	/* A thread has one call at a time, so only a broken lock can fill the array. */
	while (calls->highest < number)
		if (++calls->highest < number && calls->count < calls->capacity)
			calls->passed[calls->count++] = (struct passed_call){ calls->highest, 0 };

	for (unsigned int i = 0; i < calls->count; i++) {
		struct passed_call call = calls->passed[i];

		if (call.number < number && ++call.overtaken > calls->worst)
			calls->worst = call.overtaken;
		if (call.number != number)
			calls->passed[kept++] = call;
	}
	calls->count = kept;
}

u64 calls_worst_overtaking(const struct calls *calls)
{
	return calls->worst;
}
