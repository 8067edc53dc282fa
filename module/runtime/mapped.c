// SPDX-License-Identifier: GPL-2.0
/*
 * A mapped lock: the protocol of syncdemo-gate.h, with the object's algorithm as its
 * queue. The gate alone says who holds, so a seat's standing stays empty.
 */
#define SYNCDEMO_GATE_KEEPER
#include "call.h"

/* How long newcomers may pass the head, and how often it looks meanwhile. */
#define PATIENCE_NS 200000
#define LOOK_NS 20000

static void queue_exit(struct seat *seat)
{
	const struct object *object = &seat->room->object;

	object->algorithm->lock.release(object->shared, seat);
}

static int queue_enter(struct seat *seat)
{
	const struct object *object = &seat->room->object;
	const struct lock_ops *queue = &object->algorithm->lock;
	int err = queue->acquire(object->shared, seat);

	/* To have become the head after all is not yet to have the lock. */
	if (err && !queue->withdraw(object->shared, seat))
		return err;
	if (err || env_dying(seat)) {
		queue_exit(seat);
		return err ?: -EINTR;
	}
	env_await_begin(seat, WAIT_ABANDONABLE, NULL);
	seat->spin_until = 0;
	return 0;
}

/* Each look takes the gate's cache line from the holder, so the head looks rarely. */
static int linger(struct seat *seat)
{
	u64 now = machine_now(), next_look = now + LOOK_NS;

	if (!seat->spin_until)
		seat->spin_until = now + PATIENCE_NS;
	if (now >= seat->spin_until)
		return 0;
	breathe(seat);
	while (machine_now() < next_look)
		machine_relax();
	return wait_must_stop(seat) ?: 1;
}

static int bell_await(struct seat *seat)
{
	int err = await_value(seat, &seat->room->bell, true);

	if (err)
		return err;
	word_exchange(&seat->room->bell, false); /* Silence it before looking at the gate. */
	/* A waiter that was killed has touched nothing, so its death is not a holder's. */
	return machine_dying() ? -EINTR : 0;
}

static void bell_ring(struct seat *seat)
{
	exchange(&seat->room->bell, true);
}

static int mapped_acquire(struct member *member, struct syncdemo_op *op)
{
	struct seat *seat = &member->seat;
	struct room *room = seat->room;
	int result;

	machine_trace_gate(seat);
	if (!op || !(op->flags & SYNCDEMO_OP_TRY))
		return gate_acquire(room->gate, seat, gate_number(seat),
				    room->policy == SYNCDEMO_WAIT_PARK);

	/* A try stays out of the queue, where its claim would make another's try fail. */
	result = gate_pass(room->gate, gate_number(seat));
	return result == GATE_SHUT ? wait_must_stop(seat) : result;
}

static int mapped_release(struct member *member, struct syncdemo_op *op)
{
	struct seat *seat = &member->seat;

	return gate_vacate(seat->room->gate, seat, gate_number(seat), 0) ? 0 : -EPERM;
}

static void mapped_leave(struct member *member)
{
	struct seat *seat = &member->seat;

	gate_vacate(seat->room->gate, seat, gate_number(seat), SYNCDEMO_GATE_DIED);
}

/* The index of the seat in the gate, or SYNCDEMO_NO_SEAT if that names none. */
unsigned int mapped_holder(const struct room *room)
{
	unsigned int index = gate_holder(room->gate) - 1, seats = room->object.setup.seats;

	return index < seats ? array_index_nospec(index, seats) : SYNCDEMO_NO_SEAT;
}

static void mapped_query(const struct object *object, struct syncdemo_state *state)
{
	const struct room *room = container_of(object, struct room, object);

	state->holder = mapped_holder(room);
	state->flags |= SYNCDEMO_STATE_MAPPED;
	if (READ_ONCE(room->gate->word) & SYNCDEMO_GATE_DIED)
		state->flags |= SYNCDEMO_STATE_OWNER_DIED;
}

int mapped_attach(struct seat *seat)
{
	if (!seat_claim(seat))
		return -EBUSY;
	room_note_caller(seat);
	seat_unclaim(seat);
	return gate_number(seat);
}

static const struct operation mapped_operations[] = {
	{ .command = SYNCDEMO_IOC_ACQUIRE, .waits = true, .run = mapped_acquire },
	{ .command = SYNCDEMO_IOC_RELEASE, .run = mapped_release },
	{}
};

/* To its users it is a lock like any other. No entry of the catalogue has this kind. */
static const struct kind mapped_kind = {
	.name = "lock",
	.operations = mapped_operations,
	.enter = SYNCDEMO_IOC_ACQUIRE,
	.exit = SYNCDEMO_IOC_RELEASE,
	.admits_one = true,
	.query = mapped_query,
	.leave = mapped_leave,
};

/* Makes a mapped lock of @object, which object_configure() has filled in. */
int mapped_configure(struct object *object)
{
	const struct algorithm *algorithm = object->algorithm;

	if (object->kind != &lock_kind || !algorithm->lock.withdraw ||
	    algorithm->traits & (SYNCDEMO_TRAIT_RECURSIVE | SYNCDEMO_TRAIT_KERNEL_ONLY))
		return -EOPNOTSUPP;
	object->kind = &mapped_kind;
	return 0;
}
