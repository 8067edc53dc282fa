// SPDX-License-Identifier: GPL-2.0
// ok:
/* Much work and little sharing: ten threads each fill their own rows. */
#include "../course.h"

#define SIZE 30
#define WORKERS 10

static double a[SIZE][SIZE], product[SIZE][SIZE];

static void *multiply(void *first)
{
	for (long row = (long)first; row < SIZE; row += WORKERS)
		for (int column = 0; column < SIZE; column++)
			for (int k = 0; k < SIZE; k++)
				product[row][column] += a[row][k] * a[k][column];
	return NULL;
}

int main(void)
{
	pthread_t workers[WORKERS];
	double began = seconds_now();

	for (int i = 0; i < SIZE * SIZE; i++)
		a[i / SIZE][i % SIZE] = 2;
	for (long i = 0; i < WORKERS; i++)
		Pthread_create(&workers[i], multiply, (void *)i);
	for (int i = 0; i < WORKERS; i++)
		Pthread_join(workers[i], NULL);
	printf("%f seconds\n", seconds_now() - began);
	assert(product[SIZE - 1][7] == 4 * SIZE);
}
