// SPDX-License-Identifier: GPL-2.0
// ok:
// clang ok:
/* Variables that are larger than their types say, and a lock made in memory that was in use. */
#include <stdatomic.h>
#include <string.h>
#include "../together.h"

struct colour {
	char red, green, blue;
};

static _Atomic struct colour ink, palette[3];

struct text {
	int length;
	char letters[];
};

#ifndef __clang__
static struct {
	int kind;
	struct text text;
} message = { 1, { 11, "hello world" } };
#endif

static union {
	long references;
	pthread_rwlock_t lock;
} block;

int main(void)
{
#ifndef __clang__
	char copy[16];

	assert(!strcmp(strcpy(copy, message.text.letters), "hello world"));
#endif
	memset(&ink, 0, sizeof(ink));
	memset(palette, 0, sizeof(palette));
	block.references = 1;
	return pthread_rwlock_init(&block.lock, NULL);
}
