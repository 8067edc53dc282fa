// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a barrier: an arrival stands until its round ends, and a seat
 * that closes breaks the barrier from the first round that it has missed.
 */
#include "object.h"

/* Ends a wait whose round is complete. It never reaches a caller. */
#define ROUND_COMPLETE (-EALREADY)

/*
 * A seat that has gone may owe the algorithm some signals, so at a broken
 * barrier the arrivals themselves decide the round.
 */
static int barrier_broken_wait(const struct ruled_seat *ruled)
{
	const struct object *object = ruled->object;
	int outcome = ROUND_COMPLETE;

	for (unsigned int i = 0; i < object->setup.seats; i++) {
		const struct seat_record *other = &object->seats[i].record;
		/* Pairs with barrier_leave(): a seat seen gone has its last round seen too. */
		bool gone = smp_load_acquire(&other->gone);

		/* Pairs with barrier_arrive(), to see all that it did before arriving. */
		if (reached(smp_load_acquire(&other->round), ruled->record.round))
			continue;
		if (gone)
			return -EPIPE;
		outcome = 0;
	}
	return outcome;
}

static int barrier_arrive(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;
	const struct barrier_ops *barrier = &object->algorithm->barrier;
	struct seat_record *record = &ruled->record;
	bool arriving = !record->in_round;
	int err;

	if (arriving) {
		WRITE_ONCE(record->in_round, true);
		/* Pairs with barrier_broken_wait(). */
		smp_store_release(&record->round, wrap(record->round + 1));
		env_announce(&ruled->seat);
	}
	if (rules_must_stop(ruled) == -EPIPE)
		return -EPIPE;
	if (arriving)
		record->leads = barrier->arrive(object->shared, &ruled->seat, record->round);

	err = barrier->wait(object->shared, &ruled->seat, record->round);
	if (err && err != ROUND_COMPLETE)
		return err;
	WRITE_ONCE(record->in_round, false);
	return record->leads ? SYNCDEMO_LEADER : 0;
}

static void barrier_leave(struct ruled_seat *ruled)
{
	/* Pairs with barrier_broken_wait(). */
	smp_store_release(&ruled->record.gone, true);
	WRITE_ONCE(ruled->object->broken, true);
	env_announce(&ruled->seat);
}

static const char *barrier_defect(const struct algorithm *algorithm)
{
	if (algorithm->barrier.arrive && algorithm->barrier.wait)
		return NULL;
	return "a barrier needs .barrier.arrive and .barrier.wait";
}

static void barrier_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry)
{
	entry->traits |= SYNCDEMO_TRAIT_WITHDRAWS;
}

/* Counts the seats that are a round ahead of the slowest. */
static void barrier_query(const struct object *object, struct syncdemo_state *state)
{
	unsigned int slowest = READ_ONCE(object->seats[0].record.round);

	for (unsigned int i = 1; i < object->setup.seats; i++) {
		unsigned int round = READ_ONCE(object->seats[i].record.round);

		if (!reached(round, slowest))
			slowest = round;
	}
	for (unsigned int i = 0; i < object->setup.seats; i++)
		state->value += READ_ONCE(object->seats[i].record.round) != slowest;
}

static const struct operation barrier_operations[] = {
	{ .command = SYNCDEMO_IOC_ARRIVE, .waits = true, .run = barrier_arrive },
	{}
};

const struct kind barrier_kind = {
	.name = "barrier",
	.properties = SYNCDEMO_NO_EARLY_EXIT | SYNCDEMO_ONE_LEADER | SYNCDEMO_PROGRESS,
	.operations = barrier_operations,
	.enter = SYNCDEMO_IOC_ARRIVE,
	.defect = barrier_defect,
	.describe = barrier_describe,
	.query = barrier_query,
	.leave = barrier_leave,
	.broken_wait = barrier_broken_wait,
};
