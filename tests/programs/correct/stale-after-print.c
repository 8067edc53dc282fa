// SPDX-License-Identifier: GPL-2.0
// ok: --outputs
// prints ["ab0", "ab1", "ba0", "ba1"]
/* A print orders nothing, so the thread that prints second may still miss the other's store. */
#include "../together.h"

static atomic_int flag;
static int seen;

static void *store_and_print(void *unused)
{
	atomic_store_explicit(&flag, 1, relaxed);
	putchar('a');
	return NULL;
}

static void *print_and_load(void *unused)
{
	putchar('b');
	seen = atomic_load_explicit(&flag, relaxed);
	return NULL;
}

int main(void)
{
	TOGETHER(store_and_print, print_and_load);
	printf("%d", seen);
}
