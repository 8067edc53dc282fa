// SPDX-License-Identifier: GPL-2.0
// race-freedom: -DSTREAM=stderr
// ok: -DSTREAM=stdout
/* Each stream has a lock of its own. */
#include "../together.h"

static int lines;

static void *count(void *is_second)
{
	FILE *stream = is_second ? STREAM : stdout;

	flockfile(stream);
	lines++;
	funlockfile(stream);
	return NULL;
}

int main(void)
{
	TOGETHER(count, count);
}
