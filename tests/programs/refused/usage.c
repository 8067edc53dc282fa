// SPDX-License-Identifier: GPL-2.0
// inconclusive:
// says give it its arguments
// race-freedom: -- 1
/* A run that only prints the usage proves nothing, whatever its exit status. */
#include "../together.h"

static int total, amount;

static void *add(void *unused)
{
	total += amount;
	return NULL;
}

int main(int argc, char **argv)
{
	if (argc != 2) {
		puts("usage: add AMOUNT");
		return 0;
	}
	amount = atoi(argv[1]);
	TOGETHER(add, add);
}
