// SPDX-License-Identifier: GPL-2.0
// ok: -DFREED=release
// race-freedom: -DFREED=relaxed
// says ring\.slots\[0\]
/* One producer and one consumer. Giving a slot back needs a release too. */
#include "../together.h"

static struct {
	_Alignas(64) atomic_size_t written;
	_Alignas(64) atomic_size_t taken;
	size_t slots[2];
} ring;

static void *produce(void *unused)
{
	for (size_t i = 0; i < 5; i++) {
		while (i - atomic_load_explicit(&ring.taken, acquire) == 2)
			;
		ring.slots[i % 2] = i;
		atomic_store_explicit(&ring.written, i + 1, release);
	}
	return NULL;
}

static void *consume(void *unused)
{
	for (size_t i = 0; i < 5; i++) {
		while (atomic_load_explicit(&ring.written, acquire) == i)
			;
		assert(ring.slots[i % 2] == i);
		atomic_store_explicit(&ring.taken, i + 1, FREED);
	}
	return NULL;
}

int main(void)
{
	TOGETHER(produce, consume);
}
