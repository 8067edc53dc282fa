// SPDX-License-Identifier: GPL-2.0
// ok: -DBEFORE=release -DAFTER=acquire
// assertions: -DBEFORE=relaxed -DAFTER=acquire
// assertions: -DBEFORE=release -DAFTER=relaxed
#include "../together.h"

static atomic_uint sequence, low, high;

static void *writer(void *index)
{
	unsigned int even;

	do {
		even = atomic_load_explicit(&sequence, relaxed) & ~1;
	} while (!atomic_compare_exchange_weak_explicit(&sequence, &even, even + 1, acquire,
							relaxed));
	atomic_thread_fence(BEFORE);
	atomic_store_explicit(&low, (long)index, relaxed);
	atomic_store_explicit(&high, (long)index, relaxed);
	atomic_store_explicit(&sequence, even + 2, release);
	return NULL;
}

static void *reader(void *unused)
{
	unsigned int began, a, b;

	do {
		began = atomic_load_explicit(&sequence, acquire);
		a = atomic_load_explicit(&low, relaxed);
		b = atomic_load_explicit(&high, relaxed);
		atomic_thread_fence(AFTER);
	} while (began & 1 || began != atomic_load_explicit(&sequence, relaxed));
	assert(a == b);
	return NULL;
}

int main(void)
{
	TOGETHER(reader, writer, writer);
}
