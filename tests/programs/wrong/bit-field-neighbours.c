// SPDX-License-Identifier: GPL-2.0
// ok: -D OTHER=tag
// race-freedom: -D OTHER=low
/* Bit-fields in a row are one location. The member behind them is another, however wide a load. */
#include "../together.h"

static struct {
	unsigned int low : 12, count : 12;
	char tag;
} small;

static struct {
	long low : 20, count : 20;
	char tag;
} large;

static void *count_up(void *unused)
{
	small.count++;
	large.count++;
	assert(small.count == 1 && large.count > 0);
	return NULL;
}

int main(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, count_up, NULL);
	small.OTHER = 1;
	large.OTHER = 1;
	return pthread_join(thread, NULL);
}
