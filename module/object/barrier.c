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
static int barrier_broken_wait(const struct member *member)
{
	const struct object *object = member->object;
	int outcome = ROUND_COMPLETE;

	for (unsigned int i = 0; i < object->setup.seats; i++) {
		const struct standing *other = &object->members[i].standing;
		/* Pairs with barrier_leave(): a seat seen gone has its last round seen too. */
		bool gone = smp_load_acquire(&other->gone);

		/* Pairs with barrier_arrive(), to see all that it did before arriving. */
		if (reached(smp_load_acquire(&other->round), member->standing.round))
			continue;
		if (gone)
			return -EPIPE;
		outcome = 0;
	}
	return outcome;
}

static int barrier_arrive(struct member *member, struct syncdemo_op *op)
{
	const struct object *object = member->object;
	const struct barrier_ops *barrier = &object->algorithm->barrier;
	struct standing *standing = &member->standing;
	bool arriving = !standing->in_round;
	int err;

	if (arriving) {
		WRITE_ONCE(standing->in_round, true);
		/* Pairs with barrier_broken_wait(). */
		smp_store_release(&standing->round, wrap(standing->round + 1));
		env_announce(&member->seat);
	}
	if (member_must_stop(member) == -EPIPE)
		return -EPIPE;
	if (arriving)
		standing->leads = barrier->arrive(object->shared, &member->seat, standing->round);

	err = barrier->wait(object->shared, &member->seat, standing->round);
	if (err && err != ROUND_COMPLETE)
		return err;
	WRITE_ONCE(standing->in_round, false);
	return standing->leads ? SYNCDEMO_LEADER : 0;
}

static void barrier_leave(struct member *member)
{
	/* Pairs with barrier_broken_wait(). */
	smp_store_release(&member->standing.gone, true);
	WRITE_ONCE(member->object->broken, true);
	env_announce(&member->seat);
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
	unsigned int slowest = READ_ONCE(object->members[0].standing.round);

	for (unsigned int i = 1; i < object->setup.seats; i++) {
		unsigned int round = READ_ONCE(object->members[i].standing.round);

		if (!reached(round, slowest))
			slowest = round;
	}
	for (unsigned int i = 0; i < object->setup.seats; i++)
		state->value += READ_ONCE(object->members[i].standing.round) != slowest;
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
