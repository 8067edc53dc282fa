// SPDX-License-Identifier: GPL-2.0
// refused:
// says @swap
// clang refused:
// says @swap
#include "../together.h"

static int held;

static void *take(void *unused)
{
	int one = 1;

	asm volatile("xchgl %0, %1" : "+r"(one), "+m"(held)); /* @swap */
	return NULL;
}

int main(void)
{
	TOGETHER(take, take);
}
