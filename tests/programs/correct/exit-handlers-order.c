// SPDX-License-Identifier: GPL-2.0
// ok: --outputs
// prints ["ab", "ba"]
/* Another thread can come between a store and the atexit() that follows it. */
#include "../together.h"

static atomic_bool has_begun;

static void print_a(void)
{
	putchar('a');
}

static void print_b(void)
{
	putchar('b');
}

static void *lead(void *unused)
{
	has_begun = true;
	atexit(print_a);
	return NULL;
}

static void *follow(void *unused)
{
	while (!has_begun)
		;
	atexit(print_b);
	return NULL;
}

int main(void)
{
	TOGETHER(lead, follow);
}
