// SPDX-License-Identifier: GPL-2.0
// refused: -- counter
// refused: -- nested
// says nested function
/* What would otherwise give another verdict each time, or a crash that the program has not. */
#include <string.h>
#include "../together.h"

int main(int argc, char **argv)
{
#ifdef __x86_64__
	if (!strcmp(argv[1], "counter"))
		return __builtin_ia32_rdtsc() % 2;
#endif
	void *nested(void *unused)
	{
		return argv[1];
	}

	TOGETHER(nested);
}
