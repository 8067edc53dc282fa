// SPDX-License-Identifier: GPL-2.0
// ok:
#include <assert.h>
#include <stdlib.h>
#include <threads.h>
#include <time.h>

static mtx_t mutex;
static cnd_t arrived;
static once_flag once = ONCE_FLAG_INIT;
static tss_t slot;
static thread_local int mine;
static int count;

static void set_up(void)
{
	assert(tss_create(&slot, free) == thrd_success);
}

static int arrive(void *number)
{
	call_once(&once, set_up);
	tss_set(slot, malloc(1));
	mine = *(int *)number;
	thrd_sleep(&(struct timespec){ .tv_nsec = 1000 }, NULL);
	while (mtx_trylock(&mutex) == thrd_busy)
		thrd_yield();
	count++;
	cnd_broadcast(&arrived);
	mtx_unlock(&mutex);
	if (mine < 0)
		thrd_exit(mine);
	return mine;
}

int main(void)
{
	int numbers[2] = { -5, 6 }, result;
	struct timespec deadline;
	thrd_t threads[2];

	assert(mtx_init(&mutex, mtx_timed | mtx_recursive) == thrd_success);
	cnd_init(&arrived);
	for (int i = 0; i < 2; i++)
		assert(thrd_create(&threads[i], arrive, &numbers[i]) == thrd_success);
	mtx_lock(&mutex);
	while (count < 2)
		cnd_wait(&arrived, &mutex);
	timespec_get(&deadline, TIME_UTC);
	while (cnd_timedwait(&arrived, &mutex, &deadline) != thrd_timedout)
		;
	assert(mtx_timedlock(&mutex, &deadline) == thrd_success);
	mtx_unlock(&mutex);
	mtx_unlock(&mutex);
	for (int i = 0; i < 2; i++) {
		assert(!thrd_equal(threads[i], thrd_current()));
		thrd_join(threads[i], &result);
		assert(result == numbers[i]);
	}
	cnd_destroy(&arrived);
	mtx_destroy(&mutex);
}
