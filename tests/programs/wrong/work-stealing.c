// SPDX-License-Identifier: GPL-2.0
// ok: -DFENCE=seq_cst
// assertions: -DFENCE=acq_rel
// assertions: -DFENCE=acq_rel --memory tso
/* Chase and Lev's deque. Without full fences the owner and a thief take the same task. */
#include "../together.h"

static atomic_long top, bottom, tasks[4];
static atomic_int runs[3];

static void run(long position)
{
	long task = atomic_load_explicit(&tasks[position % 4], relaxed);

	assert(task && !atomic_fetch_add_explicit(&runs[task], 1, relaxed));
}

static void push(long task)
{
	long end = atomic_load_explicit(&bottom, relaxed);

	atomic_store_explicit(&tasks[end % 4], task, relaxed);
	atomic_thread_fence(release);
	atomic_store_explicit(&bottom, end + 1, relaxed);
}

static bool claim(long first)
{
	return atomic_compare_exchange_strong_explicit(&top, &first, first + 1, seq_cst, relaxed);
}

static void *owner(void *unused)
{
	push(1);
	push(2);
	for (int i = 0; i < 2; i++) {
		long last = atomic_load_explicit(&bottom, relaxed) - 1, first;

		atomic_store_explicit(&bottom, last, relaxed);
		atomic_thread_fence(FENCE);
		first = atomic_load_explicit(&top, relaxed);
		if (first < last || (first == last && claim(first)))
			run(last);
		if (first >= last)
			atomic_store_explicit(&bottom, last + 1, relaxed);
	}
	return NULL;
}

static void *thief(void *unused)
{
	for (int i = 0; i < 2; i++) {
		long first = atomic_load_explicit(&top, acquire);

		atomic_thread_fence(FENCE);
		if (first < atomic_load_explicit(&bottom, acquire) && claim(first))
			run(first);
	}
	return NULL;
}

int main(void)
{
	TOGETHER(owner, thief);
	assert(runs[1] && runs[2]);
}
