// SPDX-License-Identifier: GPL-2.0
/*
 * What objects of every kind have in common.
 */
#include "object.h"

/* Checks the part of @request that concerns the algorithm. */
int object_configure(struct object *object, const struct algorithm *algorithm,
		     const struct syncdemo_create *request)
{
	struct syncdemo_create unused = *request;
	struct syncdemo_algorithm entry;

	algorithm_describe(algorithm, &entry);
	if (request->seats < entry.min_seats || request->seats > entry.max_seats)
		return -EINVAL;

	*object = (struct object){
		.algorithm = algorithm,
		.kind = kind_by_number(algorithm->kind),
		.setup.seats = request->seats,
	};
	if (object->kind->configure) {
		int err = object->kind->configure(algorithm, &unused, &object->setup);

		if (err)
			return err;
	}
	return unused.value || unused.max_value ? -EINVAL : 0;
}

size_t object_shared_size(const struct object *object)
{
	const struct algorithm *algorithm = object->algorithm;

	return algorithm->size + algorithm->size_per_seat * ring_size(object->setup.seats);
}

void object_init(struct object *object, struct shared *shared, struct ruled_seat *seats)
{
	object->shared = shared;
	object->seats = seats;
	for (unsigned int i = 0; i < object->setup.seats; i++) {
		seats[i].object = object;
		seats[i].seat.index = i;
		seats[i].seat.count = object->setup.seats;
	}
	if (object->algorithm->init)
		object->algorithm->init(shared, &object->setup);
}

/* Gives NULL if this kind of object has no such operation. */
const struct operation *object_operation(const struct object *object, unsigned int command)
{
	for (const struct operation *each = object->kind->operations; each->run; each++)
		if (each->command == command)
			return each;
	return NULL;
}

static bool arguments_fit(unsigned int takes, const struct syncdemo_op *op)
{
	if (takes & TAKES_LETTER)
		return true;
	return op->condition < (takes & TAKES_CONDITION ? SYNCDEMO_CONDITIONS : 1) &&
	       op->rank <= (takes & TAKES_RANK ? SYNCDEMO_MAX_RANK : 0) && ALL_ZERO(op->message);
}

bool operation_accepts(const struct operation *operation, const struct syncdemo_op *op)
{
	if (op->reserved0 || !ALL_ZERO(op->reserved) || !arguments_fit(operation->takes, op))
		return false;
	if (op->flags == SYNCDEMO_OP_DEADLINE)
		return operation->waits;
	if (op->deadline_ns)
		return false;
	return !op->flags || (op->flags == SYNCDEMO_OP_TRY && operation->waits);
}

/* The environment has found @ruled free, and keeps others from taking it. */
int rules_join(struct ruled_seat *ruled, bool undo)
{
	const struct object *object = ruled->object;

	if (undo && object->kind != &semaphore_kind)
		return -EINVAL;
	if (READ_ONCE(object->poisoned))
		return -ENOTRECOVERABLE;
	if (READ_ONCE(object->broken) && object->kind == &barrier_kind)
		return -EPIPE;
	WRITE_ONCE(ruled->record.undo, undo);
	return 0;
}

/* The join can no longer fail. Until now a channel's peers still took the seat for closed. */
void rules_settle_in(struct ruled_seat *ruled)
{
	WRITE_ONCE(ruled->record.gone, false);
}

void rules_leave(struct ruled_seat *ruled)
{
	if (!READ_ONCE(ruled->object->poisoned))
		ruled->object->kind->leave(ruled);
	WRITE_ONCE(ruled->record.holds, 0);
}

/*
 * A wait has been abandoned with @err. Gives 0 if the grant won the race, and
 * otherwise the error for the caller.
 */
int rules_withdraw(struct ruled_seat *ruled, bool (*withdraw)(struct shared *, struct seat *),
		   int err)
{
	if (withdraw)
		return withdraw(ruled->object->shared, &ruled->seat) ? 0 : err;

	/* The words still speak of a waiter that has gone: nobody can trust them. */
	WRITE_ONCE(ruled->object->poisoned, true);
	env_announce(&ruled->seat);
	return -ENOTRECOVERABLE;
}
