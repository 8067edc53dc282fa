// SPDX-License-Identifier: GPL-2.0
/*
 * Holds and waits are followed by seat, not by thread: one thread may release
 * what another took, and io_uring waits in whichever worker is free.
 */
#include <stdlib.h>
#include <syncdemo.h>

#include "follow.h"

struct followed_seat {
	bool in_op, holding, waiting, at_gate;
	u64 op_since;
	struct span hold, wait;
	u64 longest_overlap; /* of wait, with a hold by wait.cause */
	u32 gate_holder; /* the thread that this operation found in the gate, or NOBODY */
	unsigned int rounds; /* of a barrier, that it has passed */
};

/* The last time that some operation was seen running. */
struct sighting {
	bool valid;
	u32 seat, thread;
	u64 time;
};

struct followed_object {
	u32 index; /* in the trace */
	bool is_barrier, is_semaphore;
	struct followed_seat *seats;
	size_t seat_count;
	struct sighting *ops; /* by the trace's index of operations */
	size_t op_count;
	struct sighting arrivals[2]; /* by the parity of the round */
};

/* An event, with its numbers looked up. */
struct step {
	struct follower *follower;
	struct trace *trace;
	struct followed_object *object;
	struct followed_seat *seat;
	struct span here; /* an empty span at the event */
};

static void unescape(char *to, size_t size, const char *from)
{
	for (; *from && size > 1; size--) {
		if (*from == '\\' && strspn(from + 1, "01234567") >= 3) {
			*to++ = (char)((from[1] & 7) << 6 | (from[2] & 7) << 3 | (from[3] & 7));
			from += 4;
		} else {
			*to++ = *from++;
		}
	}
	*to = '\0';
}

/* Gives NULL until an event has named the object. */
static struct followed_object *find_object(struct follower *follower, const struct event *event)
{
	char label[SYNCDEMO_LABEL_SIZE];
	struct followed_object *object = map_find(&follower->objects, event->object);

	if (object || !*event->kind)
		return object;
	unescape(label, sizeof(label), event->label);
	object = map_get(&follower->objects, event->object, sizeof(*object));
	object->index = trace_add_object(follower->trace, event->object, event->kind,
					 event->algorithm, label);
	object->is_barrier = !strcmp(event->kind, "barrier");
	object->is_semaphore = !strcmp(event->kind, "semaphore");
	return object;
}

/* A semaphore's unit may be a signal that is never given back, so it blames nobody. */
static void weigh_hold(const struct followed_object *object, struct followed_seat *waiter,
		       const struct followed_seat *holder, u64 until)
{
	u64 from = holder->hold.start_ns;

	if (object->is_semaphore || !holder->holding || !waiter->waiting || waiter == holder)
		return;
	if (from < waiter->wait.start_ns)
		from = waiter->wait.start_ns;
	if (until > from + waiter->longest_overlap) {
		waiter->longest_overlap = until - from;
		waiter->wait.cause = holder->hold.thread;
	}
}

static void end_hold(struct trace *trace, struct followed_object *object,
		     struct followed_seat *seat, u64 until)
{
	if (!seat->holding)
		return;
	for (size_t i = 0; i < object->seat_count; i++)
		weigh_hold(object, &object->seats[i], seat, until);
	seat->hold.length_ns = until - seat->hold.start_ns;
	trace_add_span(trace, &seat->hold);
	seat->holding = false;
}

/*
 * perf stops following a process before its files close, so the seat of a holder
 * that dies leaves unseen. Its hold ends with its thread, or else @now.
 */
static void end_orphaned_hold(struct follower *follower, struct followed_object *object,
			      struct followed_seat *seat, u64 now)
{
	const u64 *exited = map_find(&follower->exits, seat->hold.thread);

	if (!seat->holding || object->is_semaphore)
		return;
	if (exited && *exited >= seat->hold.start_ns)
		now = *exited;
	if (now > follower->trace->duration_ns)
		follower->trace->duration_ns = now;
	end_hold(follower->trace, object, seat, now);
}

/* Where no holder is to blame: the last to arrive, or the last to do the opposite. */
static u32 find_waker(const struct followed_object *object, const struct followed_seat *seat)
{
	const struct sighting *last = NULL;

	if (object->is_barrier) {
		last = &object->arrivals[seat->rounds % 2];
	} else {
		for (u32 op = 0; op < object->op_count; op++) {
			const struct sighting *each = &object->ops[op];

			if (each->valid && op != seat->wait.op &&
			    (!last || each->time > last->time))
				last = each;
		}
	}
	return last && last->valid && last->seat != seat->wait.seat ? last->thread : NOBODY;
}

static void end_wait(struct trace *trace, struct followed_object *object,
		     struct followed_seat *seat, u64 now, enum span_state state)
{
	for (size_t i = 0; i < object->seat_count; i++) {
		const struct followed_seat *other = &object->seats[i];

		weigh_hold(object, seat, other, other->in_op ? other->op_since : now);
	}
	if (trace->objects[object->index].mapped)
		seat->wait.cause = seat->at_gate ? seat->gate_holder : NOBODY;
	else if (seat->wait.cause == NOBODY && state == SPAN_WAITED)
		seat->wait.cause = find_waker(object, seat);
	seat->wait.length_ns = now - seat->wait.start_ns;
	seat->wait.state = state;
	trace_add_span(trace, &seat->wait);
	seat->waiting = false;
}

static void begin_wait(struct followed_seat *seat, const struct span *here)
{
	seat->waiting = true;
	seat->wait = *here;
	seat->longest_overlap = 0;
}

static void on_op_begin(const struct step *step, const struct event *event)
{
	struct followed_object *object = step->object;
	const struct span *here = &step->here;
	struct sighting sighting = { true, here->seat, here->thread, here->start_ns };

	step->seat->in_op = true;
	step->seat->op_since = here->start_ns;
	step->seat->waiting = false;
	step->seat->at_gate = false;
	if (!event->holds) {
		end_orphaned_hold(step->follower, object, step->seat, here->start_ns);
		step->seat->holding = false;
	}

	while (object->op_count <= here->op)
		*APPEND(object->ops, object->op_count) = (struct sighting){};
	object->ops[here->op] = sighting;
	object->arrivals[step->seat->rounds % 2] = sighting;
}

/* The module's own measure of the wait stands, even if its beginning was missed. */
static void on_contention_end(const struct step *step, const struct event *event)
{
	bool granted = event->result >= 0 || event->result == -EOWNERDEAD;
	u64 now = step->here.start_ns;

	if (!step->seat->waiting)
		begin_wait(step->seat, &step->here);
	step->seat->wait.start_ns = now > event->waited_ns ? now - event->waited_ns : 0;
	end_wait(step->trace, step->object, step->seat, now, granted ? SPAN_WAITED : SPAN_GAVE_UP);
}

static void on_op_end(const struct step *step, const struct event *event)
{
	struct followed_seat *seat = step->seat;

	seat->in_op = false;
	seat->rounds += event->result >= 0;
	if (event->holds && !seat->holding) {
		seat->holding = true;
		seat->hold = step->here;
	}
}

static void on_step_aside(const struct step *step, const struct event *event)
{
	struct span aside = step->here;

	aside.length_ns = event->aside_ns < aside.start_ns ? event->aside_ns : aside.start_ns;
	aside.start_ns -= aside.length_ns;
	aside.state = SPAN_ASIDE;
	trace_add_span(step->trace, &aside);
}

/* Holds at a gate leave no events, so this glimpse is all that is known of who was waited for. */
static void on_gate(const struct step *step, const struct event *event)
{
	step->trace->objects[step->object->index].mapped = true;
	step->seat->at_gate = event->holder != event->seat;
	step->seat->gate_holder = follow_other_thread(step->follower, event->holder_tid);
}

/* A unit that a seat keeps for good was a signal, not a hold. */
static void end_seat(struct trace *trace, struct followed_object *object,
		     struct followed_seat *seat, u64 now)
{
	if (seat->waiting)
		end_wait(trace, object, seat, now, SPAN_STILL_WAITING);
	if (!object->is_semaphore)
		end_hold(trace, object, seat, now);
	*seat = (struct followed_seat){};
}

static void take_step(const struct step *step, const struct event *event)
{
	struct followed_seat *seat = step->seat;

	/* The next holder may be in before this operation ends, so the hold ends as it begins. */
	if (seat->in_op && !event->holds && event->type != EVENT_OP_BEGIN &&
	    event->type < EVENT_FIRST_OPTIONAL)
		end_hold(step->trace, step->object, seat, seat->op_since);
	for (size_t i = 0; event->result == -EOWNERDEAD && i < step->object->seat_count; i++)
		end_orphaned_hold(step->follower, step->object, &step->object->seats[i],
				  step->here.start_ns);

	switch (event->type) {
	case EVENT_OP_BEGIN:
		on_op_begin(step, event);
		break;
	case EVENT_CONTENTION_BEGIN:
		begin_wait(seat, &step->here);
		break;
	case EVENT_CONTENTION_END:
		on_contention_end(step, event);
		break;
	case EVENT_OP_END:
		on_op_end(step, event);
		break;
	case EVENT_STEP_ASIDE:
		on_step_aside(step, event);
		break;
	case EVENT_GATE:
		on_gate(step, event);
		break;
	default:
		end_seat(step->trace, step->object, seat, step->here.start_ns);
	}
}

void follow_event(struct follower *follower, const struct event *event)
{
	struct trace *trace = follower->trace;
	struct followed_object *object = find_object(follower, event);
	struct step step = { .follower = follower, .trace = trace, .object = object };

	if (!trace->events++)
		follower->first_ns = event->time_ns;
	trace->duration_ns = event->time_ns - follower->first_ns;
	if (!object || event->seat >= SYNCDEMO_MAX_SEATS)
		return;

	while (object->seat_count <= event->seat)
		*APPEND(object->seats, object->seat_count) = (struct followed_seat){};
	step.seat = &object->seats[event->seat];
	step.here = (struct span){
		.start_ns = trace->duration_ns,
		.object = object->index,
		.seat = event->seat,
		.cause = NOBODY,
	};
	if (event->type != EVENT_LEAVE && event->type != EVENT_GATE) {
		step.here.thread = follow_thread(follower, event);
		step.here.op = trace_find_op(trace, event->op);
	}
	take_step(&step, event);
}

static struct followed_object *object_at(const struct follower *follower, size_t index)
{
	return map_find(&follower->objects, follower->trace->objects[index].id);
}

/* What was open may have ended in the gap; better no span than one that never was. */
void follow_gap(struct follower *follower)
{
	for (size_t i = 0; i < follower->trace->object_count; i++)
		object_at(follower, i)->seat_count = 0;
}

void follow_finish(struct follower *follower)
{
	struct trace *trace = follower->trace;
	u64 last_event = trace->duration_ns;

	for (size_t i = 0; i < trace->object_count; i++) {
		struct followed_object *object = object_at(follower, i);

		for (size_t seat = 0; seat < object->seat_count; seat++) {
			end_orphaned_hold(follower, object, &object->seats[seat], last_event);
			end_seat(trace, object, &object->seats[seat], last_event);
		}
		free(object->seats);
		free(object->ops);
	}
	map_free(&follower->objects);
	map_free(&follower->tasks);
	map_free(&follower->exits);
	trace_sort(trace);
}
