// SPDX-License-Identifier: GPL-2.0
// refused: -- 0
// says fork
// says @fork
// refused: -- 1
// says @pipe
// refused: -- 2
// says @syscall
// refused: -- 3
// says @pointer
// ok: -- 4
/* A call that is not modelled is refused when it is reached, and only then. */
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static int (*indirect)(int);

int main(int argc, char **argv)
{
	int ends[2];

	indirect = dup;
	switch (atoi(argv[1])) {
	case 0:
		return fork() < 0; /* @fork */
	case 1:
		return pipe(ends) < 0; /* @pipe */
	case 2:
		return syscall(SYS_dup, 1) < 0; /* @syscall */
	case 3:
		return indirect(1) < 0; /* @pointer */
	}
}
