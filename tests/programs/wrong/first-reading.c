// SPDX-License-Identifier: GPL-2.0
// assertions:
/* The thread that raises a flag need not be the first to read the clock after that. */
#include <time.h>
#include "../together.h"

static atomic_bool has_begun;
static time_t began, ended;

static void *begin(void *unused)
{
	has_begun = true;
	began = time(NULL);
	return NULL;
}

static void *end(void *unused)
{
	while (!has_begun)
		;
	ended = time(NULL);
	return NULL;
}

int main(void)
{
	TOGETHER(begin, end);
	assert(began <= ended);
}
