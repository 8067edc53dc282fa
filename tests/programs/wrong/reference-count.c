// SPDX-License-Identifier: GPL-2.0
// ok: -DLAST=acquire
// race-freedom|memory-safety: -DLAST=relaxed
// says @free
/* Freeing is a write, which must come after the other owner's reads. */
#include "../together.h"

static struct shared {
	atomic_int owners;
	int data;
} * object;

static void *use_and_drop(void *unused)
{
	assert(object->data == 9);
	if (atomic_fetch_sub_explicit(&object->owners, 1, release) == 1) {
		atomic_thread_fence(LAST);
		free(object); /* @free */
	}
	return NULL;
}

int main(void)
{
	object = malloc(sizeof(*object));
	atomic_init(&object->owners, 2);
	object->data = 9;
	TOGETHER(use_and_drop, use_and_drop);
}
