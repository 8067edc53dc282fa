// SPDX-License-Identifier: GPL-2.0
// race-freedom:
// says @draw
// ok: -DOWN=_Thread_local
#include "../together.h"

#ifndef OWN
#define OWN
#endif

static OWN unsigned int seed;

static void *draw(void *unused)
{
	return (void *)(long)rand_r(&seed); /* @draw */
}

int main(void)
{
	TOGETHER(draw, draw);
}
