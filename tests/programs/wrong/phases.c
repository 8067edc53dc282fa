// SPDX-License-Identifier: GPL-2.0
// ok: -DPARTIES=3
// race-freedom: -DPARTIES=3 -DONE_BARRIER
// says cells\[[0-2]\]
// progress: -DPARTIES=4
// says @first
#include "../together.h"

static pthread_barrier_t barrier;
static int cells[3] = { 1, 2, 3 }, leaders;

static void *rotate(void *index)
{
	long me = (long)index;

	for (int round = 0; round < 2; round++) {
		int next = cells[(me + 1) % 3];

		if (pthread_barrier_wait(&barrier) == PTHREAD_BARRIER_SERIAL_THREAD) /* @first */
			leaders++;
		cells[me] = next;
#ifndef ONE_BARRIER
		pthread_barrier_wait(&barrier);
#endif
	}
	return NULL;
}

int main(void)
{
	pthread_barrier_init(&barrier, NULL, PARTIES);
	TOGETHER(rotate, rotate, rotate);
	pthread_barrier_destroy(&barrier);
	assert(cells[0] == 3 && leaders == 2);
}
