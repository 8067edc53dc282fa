// SPDX-License-Identifier: GPL-2.0
// race-freedom:
// says @read
// says @loop
// says \bi\b
/* Every thread gets the address of the loop's counter. */
#include "../course.h"

static void *hello(void *number)
{
	printf("I am %d\n", *(int *)number); /* @read */
	return NULL;
}

int main(void)
{
	pthread_t threads[3];
	int i;

	for (i = 0; i < 3; i++) /* @loop */
		Pthread_create(&threads[i], hello, &i);
	for (int j = 0; j < 3; j++)
		Pthread_join(threads[j], NULL);
}
