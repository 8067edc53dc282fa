/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A circular buffer that protects nothing: its users see to it that there is
 * room to put, an item to take, and one thread at each end.
 */
#ifndef SYNCDEMO_PARTS_RING_H
#define SYNCDEMO_PARTS_RING_H

#include "problem.h"

struct ring {
	unsigned int size;
	word *slots, *front, *rear;
};

static inline struct ring new_ring(unsigned int size)
{
	return (struct ring){
		.size = size,
		.slots = new_words(size, "slots"),
		.front = new_word(0, "front"),
		.rear = new_word(0, "rear"),
	};
}

static inline void put(const struct ring *ring, unsigned int item)
{
	unsigned int rear = load(ring->rear);

	store(&ring->slots[rear], item);
	store(ring->rear, (rear + 1) % ring->size);
}

static inline unsigned int take(const struct ring *ring)
{
	unsigned int front = load(ring->front), item = exchange(&ring->slots[front], 0);

	store(ring->front, (front + 1) % ring->size);
	return item;
}

#endif /* SYNCDEMO_PARTS_RING_H */
