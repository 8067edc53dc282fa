// SPDX-License-Identifier: GPL-2.0
/* For scripts/bench-programs: THREADS threads take an MCS lock once each. */
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>

struct waiter {
	struct waiter *_Atomic behind;
	atomic_int must_wait;
};

static struct waiter *_Atomic last;
static int visits;

static void lock(struct waiter *self)
{
	struct waiter *ahead;

	atomic_store_explicit(&self->behind, NULL, memory_order_relaxed);
	atomic_store_explicit(&self->must_wait, 1, memory_order_relaxed);
	ahead = atomic_exchange_explicit(&last, self, memory_order_acq_rel);
	if (!ahead)
		return;
	atomic_store_explicit(&ahead->behind, self, memory_order_release);
	while (atomic_load_explicit(&self->must_wait, memory_order_acquire))
		;
}

static void unlock(struct waiter *self)
{
#ifdef ONE_LOCAL /* then the loop writes a local whose address is taken */
#define expected next
	struct waiter *next = self;
#else
	struct waiter *next, *expected = self;
#endif

	if (atomic_compare_exchange_strong_explicit(&last, &expected, NULL, memory_order_release,
						    memory_order_relaxed))
		return;
	do
		next = atomic_load_explicit(&self->behind, memory_order_acquire);
	while (!next);
	atomic_store_explicit(&next->must_wait, 0, memory_order_release);
}

static void *visit(void *unused)
{
	struct waiter self;

	lock(&self);
	visits++;
	unlock(&self);
	return NULL;
}

int main(void)
{
	pthread_t threads[THREADS];

	for (int i = 0; i < THREADS; i++)
		pthread_create(&threads[i], NULL, visit, NULL);
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
	assert(visits == THREADS);
}
