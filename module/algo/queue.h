/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A queue of seats, for blocking objects. Use it inside the guard.
 *
 * A link is a seat's index + 1, so that zeroed words are an empty queue.
 */
#ifndef SYNCDEMO_QUEUE_H
#define SYNCDEMO_QUEUE_H

#include "algorithm.h"

struct queue {
	word first;
	word last;
};

/* One for each seat, which is in at most one queue at a time. */
struct place {
	word ahead OWN_LINE;
	word behind;
	word queued; /* its owner waits, outside the guard, for this to be cleared */
	word line; /* which queue it is in, where an object has several */
	word rank; /* what an ordered queue is ordered by */
};

static inline bool queue_empty(const struct queue *queue, struct seat *seat)
{
	return !load(&queue->first);
}

/* Puts seat @index behind the link @ahead, or first if that is 0. */
static inline void queue_insert(struct queue *queue, struct place *places, struct seat *seat,
				unsigned int index, unsigned int ahead)
{
	word *link = ahead ? &places[ahead - 1].behind : &queue->first;
	unsigned int behind = load(link);

	store(&places[index].queued, true);
	store(&places[index].ahead, ahead);
	store(&places[index].behind, behind);
	store(link, index + 1);
	store(behind ? &places[behind - 1].ahead : &queue->last, index + 1);
}

static inline void queue_append(struct queue *queue, struct place *places, struct seat *seat)
{
	queue_insert(queue, places, seat, seat->index, load(&queue->last));
}

/* Takes out seat @index, which goes on waiting: it is bound for another queue. */
static inline void queue_unlink(struct queue *queue, struct place *places, struct seat *seat,
				unsigned int index)
{
	unsigned int ahead = load(&places[index].ahead), behind = load(&places[index].behind);

	store(ahead ? &places[ahead - 1].behind : &queue->first, behind);
	store(behind ? &places[behind - 1].ahead : &queue->last, ahead);
	store(&places[index].ahead, 0);
	store(&places[index].behind, 0);
}

/* Takes out seat @index, which ends its queue_await(). */
static inline void queue_remove(struct queue *queue, struct place *places, struct seat *seat,
				unsigned int index)
{
	queue_unlink(queue, places, seat, index);
	store(&places[index].queued, false);
}

static inline void queue_serve_first(struct queue *queue, struct place *places, struct seat *seat)
{
	unsigned int first = load(&queue->first);

	queue_remove(queue, places, seat, first - 1);
}

/* Call this one outside the guard. */
static inline int queue_await(struct place *places, struct seat *seat)
{
	return await_value(seat, &places[seat->index].queued, false);
}

/* Leaves the queue, or returns true if the seat has been served meanwhile. */
static inline bool queue_withdraw(struct queue *queue, struct place *places, struct seat *seat)
{
	if (!load(&places[seat->index].queued))
		return true;
	queue_remove(queue, places, seat, seat->index);
	return false;
}

#endif /* SYNCDEMO_QUEUE_H */
