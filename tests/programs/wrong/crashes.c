// SPDX-License-Identifier: GPL-2.0
// assertions: -- 0
// says @abort
// assertions|memory-safety: -- 1
// says @divide
// assertions|memory-safety: -- 2
// assertions|memory-safety: -- 3
// assertions|memory-safety: -- 4
// says @literal
// assertions: -- 5
// says @dice
// says rolled
#include "../together.h"

void (*callback)(void);
int way, zero;

static int descend(int depth)
{
	return depth < 0 ? 0 : descend(depth + 1) + zero;
}

static void *crash(void *unused)
{
	char *literal = way == 4 ? "text" : NULL;
	int roll;

	switch (way) {
	case 0:
		abort(); /* @abort */
	case 1:
		return (void *)(long)(7 / zero); /* @divide */
	case 2:
		callback();
		break;
	case 3:
		return (void *)(long)descend(0);
	case 4:
		literal[zero] = 'n'; /* @literal */
		return literal;
	default:
		roll = rand() % 2;
		printf("rolled %d\n", roll);
		assert(!roll); /* @dice */
	}
	return NULL;
}

int main(int argc, char **argv)
{
	way = atoi(argv[1]);
	TOGETHER(crash);
}
