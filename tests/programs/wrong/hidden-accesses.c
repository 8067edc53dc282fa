// SPDX-License-Identifier: GPL-2.0
// race-freedom: -- 0
// says @memset
// says @strlen
// race-freedom: -- 1
// says @snprintf
// race-freedom: -- 2
// says @printf
// race-freedom: -- 3
// says @copy
// clang race-freedom: -- 3
// race-freedom: -- 4
// says @field
// clang race-freedom: -- 4
// race-freedom: -- 5
// says @memcpy
// ok: -- 6
/* Races inside the C library, a structure's assignment and bit-fields. Sleeping orders nothing. */
#include <string.h>
#include <unistd.h>
#include "../together.h"

static struct record {
	char text[200];
	char before;
	unsigned int left : 12, right : 12;
} shared = { "text" }, spare;
static int way;

static void *change(void *unused)
{
	if (way == 1)
		snprintf(shared.text, 8, "%d", way); /* @snprintf */
	else if (way == 3)
		shared = spare; /* @copy */
	else if (way == 4)
		shared.left = 1; /* @field */
	else if (way == 5)
		memcpy(shared.text, spare.text, 4); /* @memcpy */
	else
		memset(shared.text + (way == 6 ? 5 : 0), 0, 16); /* @memset */
	return NULL;
}

static void *look(void *unused)
{
	sleep(1);
	if (way == 2)
		printf("<%s>\n", shared.text); /* @printf */
	else if (way == 4)
		shared.right = 1;
	else
		return (void *)strlen(shared.text); /* @strlen */
	return NULL;
}

int main(int argc, char **argv)
{
	way = atoi(argv[1]);
	strcpy(spare.text, argv[1]);
	TOGETHER(change, look);
}
