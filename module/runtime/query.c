// SPDX-License-Identifier: GPL-2.0
/*
 * The state query. It reads a running system, and slows no operation down.
 */
#include "runtime-object.h"

void runtime_query_seat(struct runtime_object *runtime, unsigned int index,
			struct syncdemo_seat_state *state)
{
	const struct ruled_seat *ruled = &runtime->object.seats[index];
	const struct seat *seat = &ruled->seat;

	memset(state, 0, sizeof(*state));
	machine_lock(&runtime->roster);
	if (seat->joined) {
		state->flags |= SYNCDEMO_SEAT_JOINED;
		if (READ_ONCE(ruled->record.undo))
			state->flags |= SYNCDEMO_SEAT_UNDO;
		state->tid = caller_tid(&seat->caller);
	}
	machine_unlock(&runtime->roster);

	/* Pairs with begin_waiting(). */
	if (smp_load_acquire(&seat->seen_waiting)) {
		u64 since = READ_ONCE(seat->waiting_since), now = machine_now();

		state->flags |= SYNCDEMO_SEAT_WAITING;
		if (READ_ONCE(seat->parked))
			state->flags |= SYNCDEMO_SEAT_PARKED;
		state->command = READ_ONCE(seat->command);
		state->waiting_ns = now > since ? now - since : 0;
	}
	if (runtime->gate)
		state->holds = mapped_holder(runtime) == index;
	else
		state->holds = READ_ONCE(ruled->record.holds);
	state->counters.operations = READ_ONCE(seat->counters.operations);
	state->counters.waits = READ_ONCE(seat->counters.waits);
	state->counters.parks = READ_ONCE(seat->counters.parks);
	state->counters.abandoned = READ_ONCE(seat->counters.abandoned);
	state->counters.wait_ns = READ_ONCE(seat->counters.wait_ns);
}

static void add_seat(struct syncdemo_state *state, const struct syncdemo_seat_state *seat)
{
	state->joined += !!(seat->flags & SYNCDEMO_SEAT_JOINED);
	state->waiters += !!(seat->flags & SYNCDEMO_SEAT_WAITING);
	state->counters.operations += seat->counters.operations;
	state->counters.waits += seat->counters.waits;
	state->counters.parks += seat->counters.parks;
	state->counters.abandoned += seat->counters.abandoned;
	state->counters.wait_ns += seat->counters.wait_ns;
}

/* Fills in all but the array of seats. @asked is NULL unless a seat was asked. */
int runtime_query(struct runtime_object *runtime, const struct ruled_seat *asked,
		  struct syncdemo_state *state)
{
	const struct object *object = &runtime->object;

	if (!ALL_ZERO(state->reserved))
		return -EINVAL;

	*state = (struct syncdemo_state){
		.seat_states = state->seat_states,
		.seat_capacity = state->seat_capacity,
		.id = runtime->id,
		.kind = object->algorithm->kind,
		.policy = runtime->policy,
		.seats = object->setup.seats,
		.holder = SYNCDEMO_NO_SEAT,
		.seat = asked ? asked->seat.index : SYNCDEMO_NO_SEAT,
	};
	snprintf(state->algorithm, sizeof(state->algorithm), "%s", object->algorithm->name);
	memcpy(state->label, runtime->label, sizeof(state->label));
	if (READ_ONCE(object->owner_died) || READ_ONCE(object->deaths))
		state->flags |= SYNCDEMO_STATE_OWNER_DIED;
	if (READ_ONCE(object->poisoned))
		state->flags |= SYNCDEMO_STATE_POISONED;
	if (READ_ONCE(object->broken))
		state->flags |= SYNCDEMO_STATE_BROKEN;
	if (runtime_has_name(runtime))
		state->flags |= SYNCDEMO_STATE_NAMED;
	object->kind->query(object, state);

	for (unsigned int i = 0; i < object->setup.seats; i++) {
		struct syncdemo_seat_state seat;

		runtime_query_seat(runtime, i, &seat);
		add_seat(state, &seat);
	}
	return 0;
}
