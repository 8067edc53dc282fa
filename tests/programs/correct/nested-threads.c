// SPDX-License-Identifier: GPL-2.0
// ok:
/* Threads start threads, and lend them their stacks. */
#include "../course.h"

struct range {
	const int *first;
	int count, sum;
};

static void *add_up(void *argument)
{
	struct range *all = argument;
	struct range left = { all->first, all->count / 2 };
	struct range right = { all->first + left.count, all->count - left.count };
	pthread_t helper;

	if (all->count == 1) {
		all->sum = *all->first;
		return NULL;
	}
	Pthread_create(&helper, add_up, &left);
	add_up(&right);
	Pthread_join(helper, NULL);
	all->sum = left.sum + right.sum;
	return NULL;
}

int main(void)
{
	struct range all = { (int[]){ 1, 2, 3, 4, 5, 6 }, 6 };

	add_up(&all);
	assert(all.sum == 21);
}
