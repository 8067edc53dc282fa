// SPDX-License-Identifier: GPL-2.0
/*
 * A mapped lock: the protocol of syncdemo-gate.h, with the object's algorithm as its
 * queue. The gate alone says who holds, so a seat's record stays empty.
 */
#define SYNCDEMO_GATE_KEEPER
#include "call.h"

/* How long newcomers may pass each head. */
#define PATIENCE_NS 1000000

/* Each look takes the gate's cache line from the holder, so the pauses between them grow. */
#define FIRST_PAUSE_NS 1000
#define LONGEST_PAUSE_NS 32000

/* A gate that is free at so many looks in a row is not just between two turns. */
#define IDLE_LOOKS 6
#define IDLE_PAUSE_NS 200

static void start_patience(struct runtime_object *runtime)
{
	WRITE_ONCE(runtime->head.due, machine_now() + PATIENCE_NS);
}

/* Gives the count before. The gate's copy is for processes, which can write it. */
static unsigned int count_queued(struct runtime_object *runtime, int change)
{
	__syncdemo_add(&runtime->gate->queued, change);
	return word_fetch_add(&runtime->head.queued, change);
}

/* A wait that ends before its patience does would never claim, however often it came back. */
static u64 end_of_patience(const struct seat *seat)
{
	u64 due = READ_ONCE(seat->runtime->head.due), now = machine_now(), halfway;

	if (seat->impatient)
		return 0;
	if (!seat->op || !(seat->op->flags & SYNCDEMO_OP_DEADLINE))
		return due;
	halfway = now / 2 + seat->op->deadline_ns / 2;
	return halfway < due ? halfway : due;
}

static bool head_is_overdue(struct seat *seat)
{
	const struct runtime_object *runtime = seat->runtime;

	return word_peek(&runtime->head.queued) && machine_now() >= READ_ONCE(runtime->head.due);
}

static bool is_dying(struct seat *seat)
{
	return env_dying(seat);
}

static int become_head(struct seat *seat)
{
	const struct object *object = &seat->runtime->object;
	const struct lock_ops *queue = &object->algorithm->lock;
	int err = queue->acquire(object->shared, seat);

	if (err && !queue->withdraw(object->shared, seat))
		return err;
	/* Two heads would wreck the gate, and a flawed or timed algorithm can let two through. */
	if (!err)
		err = await(seat, !exchange(&seat->runtime->head.taken, true));
	if (err)
		queue->release(object->shared, seat);
	return err;
}

static int queue_enter(struct seat *seat)
{
	struct runtime_object *runtime = seat->runtime;
	int err;

	if (!count_queued(runtime, 1))
		start_patience(runtime);
	err = become_head(seat);
	if (err)
		count_queued(runtime, -1);
	else
		seat->patience_ends = end_of_patience(seat);
	return err;
}

static void queue_exit(struct seat *seat)
{
	struct runtime_object *runtime = seat->runtime;

	if (count_queued(runtime, -1) > 1)
		start_patience(runtime);
	store(&runtime->head.taken, false);
	runtime->object.algorithm->lock.release(runtime->object.shared, seat);
}

static void pause_for(u64 ns)
{
	u64 until = machine_now() + ns;

	do
		machine_relax();
	while (machine_now() < until);
}

static bool looks_idle(const struct syncdemo_gate *gate)
{
	for (unsigned int looks = 1; !gate_holder(gate); looks++) {
		if (looks == IDLE_LOOKS)
			return true;
		pause_for(IDLE_PAUSE_NS);
	}
	return false;
}

/*
 * To take the gate from a seat that comes straight back costs a sleep and a wake-up.
 * So the head takes an idle gate at once, and a busy one when its patience is over.
 */
static int linger(struct seat *seat)
{
	const struct runtime_object *runtime = seat->runtime;
	u64 pause = FIRST_PAUSE_NS;

	while (machine_now() < seat->patience_ends) {
		int err;

		breathe(seat);
		err = wait_must_stop(seat);
		if (err)
			return err;
		if (looks_idle(runtime->gate))
			return 1;
		/* The holder may be waiting for this very CPU. */
		if (adaptive_may_yield(seat))
			machine_yield();
		else if (machine_crowded())
			break;
		pause_for(pause);
		if (pause < LONGEST_PAUSE_NS)
			pause *= 2;
	}
	return 0;
}

static int bell_await(struct seat *seat)
{
	word *bell = &seat->runtime->head.bell;
	int err = await_value(seat, bell, true);

	if (err)
		return err;
	word_exchange(bell, false); /* Silence it before looking at the gate. */
	/* However often it rings in vain, the wait can be preempted and ended. */
	breathe(seat);
	return gate_holder(seat->runtime->gate) || machine_dying() ? wait_must_stop(seat) : 0;
}

static void bell_ring(struct seat *seat)
{
	exchange(&seat->runtime->head.bell, true);
}

static int mapped_acquire(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	struct seat *seat = &ruled->seat;
	struct runtime_object *runtime = seat->runtime;
	int result;

	machine_trace_gate(seat);
	if (gate_holder(runtime->gate) == gate_number(seat))
		return -EDEADLK;
	/* A try stays out of the queue, where its claim would make another's try fail. */
	if (op && op->flags & SYNCDEMO_OP_TRY) {
		result = gate_try(runtime->gate, seat, gate_number(seat));
		return result == GATE_SHUT ? wait_must_stop(seat) : result;
	}
	result = gate_acquire(runtime->gate, seat, gate_number(seat),
			      runtime->policy == SYNCDEMO_WAIT_PARK);
	seat->impatient = result && result != -EOWNERDEAD;
	return result;
}

static int mapped_release(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	struct seat *seat = &ruled->seat;

	return gate_vacate(seat->runtime->gate, seat, gate_number(seat), 0) ? 0 : -EPERM;
}

static void mapped_leave(struct ruled_seat *ruled)
{
	struct seat *seat = &ruled->seat;

	gate_vacate(seat->runtime->gate, seat, gate_number(seat), GATE_DIED);
}

/* The index of the seat in the gate, or SYNCDEMO_NO_SEAT if that names none. */
unsigned int mapped_holder(const struct runtime_object *runtime)
{
	unsigned int index = gate_holder(runtime->gate) - 1, seats = runtime->object.setup.seats;

	return index < seats ? array_index_nospec(index, seats) : SYNCDEMO_NO_SEAT;
}

static void mapped_query(const struct object *object, struct syncdemo_state *state)
{
	const struct runtime_object *runtime = container_of(object, struct runtime_object, object);

	state->holder = mapped_holder(runtime);
	state->flags |= SYNCDEMO_STATE_MAPPED;
	if (READ_ONCE(runtime->gate->word) & GATE_DIED)
		state->flags |= SYNCDEMO_STATE_OWNER_DIED;
}

int mapped_attach(struct seat *seat)
{
	if (!seat_reserve(seat))
		return -EBUSY;
	runtime_note_caller(seat);
	seat_unreserve(seat);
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
