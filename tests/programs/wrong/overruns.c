// SPDX-License-Identifier: GPL-2.0
// memory-safety: -- join
// says @join
// says past the end of result, of 4 bytes
// clang memory-safety: -- local
// memory-safety: -- global
// ok: -- fits
/* The library is given a variable that is too small, and others lie right behind it. */
#include <string.h>
#include "../together.h"

static char name[8] = "a", behind[64] = "b";

static void *write_name(void *buffer)
{
	return strcpy(buffer, "thread 100");
}

struct record {
	long fields[9];
};

/* Its frame is realigned, so its argument is at no fixed distance. */
static void copy_aligned(struct record record, int length)
{
	_Alignas(64) char copy[sizeof(record)];
	char room[length];

	memcpy(room, memcpy(copy, &record, sizeof(record)), length);
}

int main(int argc, char **argv)
{
	char small[8], large[16], tag[2] = { 'a', 'b' };
	pthread_t thread;
	int result;

	if (!strcmp(argv[1], "global"))
		write_name(name);
	pthread_create(&thread, NULL, write_name, strcmp(argv[1], "local") ? large : small);
	pthread_join(thread, strcmp(argv[1], "join") ? NULL : (void **)&result); /* @join */
	copy_aligned((struct record){}, argc);
	assert(strncmp(tag, behind, sizeof(behind)) < 0);
}
