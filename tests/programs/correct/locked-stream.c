// SPDX-License-Identifier: GPL-2.0
// ok: --outputs -DSTREAM=stdout
// prints ["abc", "cab"]
// ok: --outputs -DSTREAM=stderr
// prints ["abc", "acb", "cab"]
/* Each print takes its stream's lock, so none comes between those of a thread that holds it. */
#include "../together.h"

static void *print_two(void *unused)
{
	flockfile(stdout);
	putchar('a');
	putchar('b');
	funlockfile(stdout);
	return NULL;
}

static void *print_one(void *unused)
{
	fputc('c', STREAM);
	return NULL;
}

int main(void)
{
	TOGETHER(print_two, print_one);
}
