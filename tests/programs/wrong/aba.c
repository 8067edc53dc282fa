// SPDX-License-Identifier: GPL-2.0
// assertions: -DTAG=0
// ok: -DTAG=0x100
/* A free list of indexes. Without a tag, a slow pop puts a taken cell back on top. */
#include "../together.h"

static atomic_uint head = 1, next[5] = { [1] = 2, [2] = 3, [3] = 4 };
static atomic_bool taken[5];

static unsigned int take(void)
{
	unsigned int seen = head;

	while (!atomic_compare_exchange_strong(&head, &seen,
					       (seen & ~0xff) + TAG + next[seen & 0xff]))
		;
	assert(!atomic_exchange(&taken[seen & 0xff], true));
	return seen & 0xff;
}

static void *slow(void *unused)
{
	take();
	take();
	return NULL;
}

static void *quick(void *unused)
{
	unsigned int cell = take(), seen;

	take();
	taken[cell] = false;
	seen = head;
	do {
		next[cell] = seen & 0xff;
	} while (!atomic_compare_exchange_strong(&head, &seen, (seen & ~0xff) + TAG + cell));
	return NULL;
}

int main(void)
{
	TOGETHER(slow, quick);
}
