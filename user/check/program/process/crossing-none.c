// SPDX-License-Identifier: GPL-2.0
/*
 * On other processors the checker links, and refuses programs before it needs these.
 */
#include <stdlib.h>

#include "crossing.h"

#if !CAN_CROSS

void first_thunk(void)
{
	abort();
}

void cross(void)
{
	abort();
}

void wipe_frame(void)
{
	abort();
}

void cross_back(u64 value)
{
	abort();
}

void registers_begin(struct registers *registers, char *top, void (*function)(void))
{
	abort();
}

const char *registers_place(const struct registers *registers)
{
	abort();
}

void registers_set_place(struct registers *registers, const char *place)
{
	abort();
}

const char *registers_at_signal(struct registers *registers, const void *context, bool in_call)
{
	abort();
}

#endif
