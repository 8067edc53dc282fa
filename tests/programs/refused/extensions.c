// SPDX-License-Identifier: GPL-2.0
// refused: -- counter
// refused: -- nested
/* What would otherwise give another verdict each time, or a crash that the program has not. */
#include <string.h>
#include "../together.h"

#define NESTED(name, result)     \
	void *name(void *unused) \
	{                        \
		return result;   \
	}

int main(int argc, char **argv)
{
#ifdef __x86_64__
	if (!strcmp(argv[1], "counter"))
		return __builtin_ia32_rdtsc() % 2;
#endif
#ifndef __clang__
	NESTED(nested, argv[1]);
	TOGETHER(nested);
#else
	asm volatile(".long 0"); /* It has no nested functions. */
#endif
}
