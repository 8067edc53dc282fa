// SPDX-License-Identifier: GPL-2.0
// ok: -DLINK=release
// race-freedom: -DLINK=relaxed
// clang ok: -DLINK=release
/* Michael and Scott's queue, whose nodes are never freed. */
#include "../together.h"

struct node {
	struct node *_Atomic next;
	long value;
};

static struct node dummy, *_Atomic head = &dummy, *_Atomic tail = &dummy;
static long received[2];

static void enqueue(long value)
{
	struct node *node = malloc(sizeof(*node));

	node->value = value;
	atomic_init(&node->next, NULL);
	for (;;) {
		struct node *last = atomic_load_explicit(&tail, acquire), *next = NULL;
		bool linked = atomic_compare_exchange_strong_explicit(&last->next, &next, node,
								      LINK, relaxed);

		next = linked ? node : atomic_load_explicit(&last->next, acquire);
		atomic_compare_exchange_strong_explicit(&tail, &last, next, release, relaxed);
		if (linked)
			return;
	}
}

static long dequeue(void)
{
	for (;;) {
		struct node *first = atomic_load_explicit(&head, acquire);
		struct node *last = atomic_load_explicit(&tail, acquire);
		struct node *next = atomic_load_explicit(&first->next, acquire);

		if (!next)
			continue;
		if (first == last)
			atomic_compare_exchange_strong_explicit(&tail, &last, next, release,
								relaxed);
		else if (atomic_compare_exchange_strong_explicit(&head, &first, next, release,
								 relaxed))
			return next->value;
	}
}

static void *exchange(void *index)
{
	enqueue((long)index + 1);
	received[(long)index] = dequeue();
	return NULL;
}

int main(void)
{
	TOGETHER(exchange, exchange);
	assert(received[0] + received[1] == 3);
}
