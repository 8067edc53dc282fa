/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the three monitors share: all but what a signal does. A seat that leaves
 * hands the monitor to the top of the urgent stack, or else to the entrance's
 * longest waiter.
 */
#ifndef SYNCDEMO_MONITOR_H
#define SYNCDEMO_MONITOR_H

#include "queue.h"

/* The queues. Those below ENTRANCE are the conditions. */
enum {
	ENTRANCE = SYNCDEMO_CONDITIONS,
	URGENT,
	LINES
};

struct shared {
	word occupied;
	struct queue lines[LINES];
	struct place places[];
};

static inline void put_behind(struct shared *monitor, struct seat *seat, unsigned int index,
			      unsigned int line, unsigned int ahead)
{
	store(&monitor->places[index].line, line);
	queue_insert(&monitor->lines[line], monitor->places, seat, index, ahead);
}

static inline void put_last(struct shared *monitor, struct seat *seat, unsigned int index,
			    unsigned int line)
{
	put_behind(monitor, seat, index, line, load(&monitor->lines[line].last));
}

static inline void take_out(struct shared *monitor, struct seat *seat, unsigned int index)
{
	struct place *place = &monitor->places[index];

	queue_unlink(&monitor->lines[load(&place->line)], monitor->places, seat, index);
	store(&place->line, 0);
	store(&place->rank, 0);
}

static inline void hand_over(struct shared *monitor, struct seat *seat)
{
	unsigned int next = load(&monitor->lines[URGENT].first);

	if (!next)
		next = load(&monitor->lines[ENTRANCE].first);
	if (!next) {
		store(&monitor->occupied, false);
		return;
	}
	take_out(monitor, seat, next - 1);
	store(&monitor->places[next - 1].queued, false);
}

static inline void go_to_entrance(struct shared *monitor, struct seat *seat)
{
	if (load(&monitor->occupied))
		put_last(monitor, seat, seat->index, ENTRANCE);
	else
		store(&monitor->occupied, true);
}

/* Moves the first waiter of @condition, or @all in order, behind link @ahead in @line. */
static inline unsigned int move_waiters(struct shared *monitor, struct seat *seat,
					unsigned int condition, bool all, unsigned int line,
					unsigned int ahead)
{
	unsigned int moved = 0;

	while ((all || !moved) && !queue_empty(&monitor->lines[condition], seat)) {
		unsigned int first = load(&monitor->lines[condition].first);

		take_out(monitor, seat, first - 1);
		put_behind(monitor, seat, first - 1, line, ahead);
		ahead = first;
		moved++;
	}
	return moved;
}

static inline int monitor_resume(struct shared *monitor, struct seat *seat)
{
	return queue_await(monitor->places, seat);
}

static inline int monitor_enter(struct shared *monitor, struct seat *seat)
{
	guard_enter(seat);
	go_to_entrance(monitor, seat);
	guard_leave(seat);
	return monitor_resume(monitor, seat);
}

static inline void monitor_leave(struct shared *monitor, struct seat *seat)
{
	guard_enter(seat);
	hand_over(monitor, seat);
	guard_leave(seat);
}

static inline bool monitor_withdraw(struct shared *monitor, struct seat *seat)
{
	bool inside;

	guard_enter(seat);
	inside = !load(&monitor->places[seat->index].queued);
	if (!inside) {
		take_out(monitor, seat, seat->index);
		store(&monitor->places[seat->index].queued, false);
	}
	guard_leave(seat);
	return inside;
}

static inline void monitor_wait(struct shared *monitor, struct seat *seat, unsigned int condition,
				unsigned int rank)
{
	unsigned int ahead;

	guard_enter(seat);
	ahead = load(&monitor->lines[condition].last);
	while (ahead && load(&monitor->places[ahead - 1].rank) > rank)
		ahead = load(&monitor->places[ahead - 1].ahead);
	store(&monitor->places[seat->index].rank, rank);
	put_behind(monitor, seat, seat->index, condition, ahead);
	hand_over(monitor, seat);
	guard_leave(seat);
}

static inline bool monitor_expire(struct shared *monitor, struct seat *seat)
{
	struct place *place = &monitor->places[seat->index];
	bool on_condition;

	guard_enter(seat);
	on_condition = load(&place->queued) && load(&place->line) < ENTRANCE;
	if (on_condition) {
		take_out(monitor, seat, seat->index);
		store(&place->queued, false);
		go_to_entrance(monitor, seat);
	}
	guard_leave(seat);
	return on_condition;
}

static inline int monitor_min_rank(struct shared *monitor, struct seat *seat,
				   unsigned int condition)
{
	unsigned int first;
	int rank;

	guard_enter(seat);
	first = load(&monitor->lines[condition].first);
	rank = first ? (int)load(&monitor->places[first - 1].rank) : -ENODATA;
	guard_leave(seat);
	return rank;
}

/* All but signal. */
#define MONITOR                                                                                \
	.kind = SYNCDEMO_KIND_MONITOR, .claims = SYNCDEMO_STARVATION_FREEDOM | SYNCDEMO_FIFO,  \
	SHARED_PER_SEAT(places), .lock.acquire = monitor_enter, .lock.release = monitor_leave, \
	.lock.withdraw = monitor_withdraw, .monitor.wait = monitor_wait,                       \
	.monitor.resume = monitor_resume, .monitor.expire = monitor_expire,                    \
	.monitor.min_rank = monitor_min_rank

#endif /* SYNCDEMO_MONITOR_H */
