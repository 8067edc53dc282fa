// SPDX-License-Identifier: GPL-2.0
// ok:
/* A stale read does not last for ever; pause, a compiler barrier and dead code are harmless. */
#include <unistd.h>
#include "../together.h"

static atomic_bool stop;

void never_called(void)
{
	if (!fork())
		_exit(0);
}

static void *spin(void *unused)
{
	while (!atomic_load_explicit(&stop, relaxed)) {
		asm volatile("" ::: "memory");
#ifdef __x86_64__
		asm volatile("pause");
		asm volatile("rep; nop" ::: "memory");
#endif
	}
	return NULL;
}

static void *halt(void *unused)
{
	sleep(2);
	atomic_store_explicit(&stop, true, relaxed);
	return NULL;
}

int main(void)
{
	TOGETHER(spin, spin, halt);
}
