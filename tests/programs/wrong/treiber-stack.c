// SPDX-License-Identifier: GPL-2.0
// ok: -DPUSH=release
// race-freedom: -DPUSH=relaxed
// memory-safety|race-freedom: -DPUSH=release -DFREES
// says node(#2)?->below
#include "../together.h"

struct node {
	struct node *below;
	long value;
};

static _Atomic(struct node *) top;

static void *push_and_pop(void *index)
{
	struct node *node = malloc(sizeof(*node));

	node->value = (long)index + 1;
	node->below = atomic_load_explicit(&top, relaxed);
	while (!atomic_compare_exchange_weak_explicit(&top, &node->below, node, PUSH, relaxed))
		;
	node = atomic_load_explicit(&top, acquire);
	while (!atomic_compare_exchange_weak_explicit(&top, &node, node->below, acquire, acquire))
		;
	assert(node->value);
#ifdef FREES
	free(node);
#endif
	return NULL;
}

int main(void)
{
	TOGETHER(push_and_pop, push_and_pop);
	assert(!top);
}
