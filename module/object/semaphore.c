// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a semaphore: no unit is lost or made, and a seat that asked for
 * it has its units given back when it closes.
 */
#include "object.h"

static void note_death(struct object *object, struct seat *seat)
{
	guard_enter(seat);
	WRITE_ONCE(object->deaths, object->deaths + 1);
	guard_leave(seat);
}

static int tell_of_death(struct object *object, struct seat *seat)
{
	unsigned int deaths;

	guard_enter(seat);
	deaths = object->deaths;
	if (deaths)
		WRITE_ONCE(object->deaths, deaths - 1);
	guard_leave(seat);
	return deaths ? -EOWNERDEAD : 0;
}

static int semaphore_down(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;
	const struct semaphore_ops *sem = &object->algorithm->semaphore;
	int err = sem->down(object->shared, &ruled->seat);

	if (err)
		err = rules_withdraw(ruled, sem->withdraw, err);
	if (err)
		return err;

	/* A waiter that was killed would take its unit to the grave. */
	if (env_dying(&ruled->seat) && sem->up(object->shared, &ruled->seat))
		return -EINTR;

	if (ruled->record.holds < SYNCDEMO_MAX_VALUE)
		WRITE_ONCE(ruled->record.holds, ruled->record.holds + 1);
	return unlikely(ruled->record.robust) ? tell_of_death(ruled->object, &ruled->seat) : 0;
}

static int semaphore_up(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;

	if (!object->algorithm->semaphore.up(object->shared, &ruled->seat))
		return -EOVERFLOW;
	if (ruled->record.holds)
		WRITE_ONCE(ruled->record.holds, ruled->record.holds - 1);
	return 0;
}

/* Nothing can interrupt a close, and it may be running in a kernel worker. */
static void semaphore_leave(struct ruled_seat *ruled)
{
	const struct object *object = ruled->object;
	const struct semaphore_ops *sem = &object->algorithm->semaphore;

	if (!ruled->record.undo)
		return;
	/* First, so that whoever gets one of its units hears of it. */
	if (ruled->record.robust && ruled->record.holds)
		note_death(ruled->object, &ruled->seat);
	if (ruled->record.holds > 1 && sem->up_many) {
		sem->up_many(object->shared, &ruled->seat, ruled->record.holds);
		return;
	}
	while (ruled->record.holds && !semaphore_up(ruled, NULL))
		breathe(&ruled->seat);
}

static unsigned int semaphore_limit(const struct algorithm *algorithm)
{
	return algorithm->semaphore.max_value ?: SYNCDEMO_MAX_VALUE;
}

static int semaphore_configure(const struct algorithm *algorithm, struct syncdemo_create *request,
			       struct setup *setup)
{
	setup->value = request->value;
	setup->max_value = request->max_value ?: semaphore_limit(algorithm);
	if (setup->max_value > semaphore_limit(algorithm) || setup->value > setup->max_value)
		return -EINVAL;
	request->value = 0;
	request->max_value = 0;
	return 0;
}

static const char *semaphore_defect(const struct algorithm *algorithm)
{
	const struct semaphore_ops *sem = &algorithm->semaphore;

	if (sem->down && sem->up && sem->value)
		return NULL;
	return "a semaphore needs .semaphore.down, .semaphore.up and .semaphore.value";
}

static void semaphore_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry)
{
	entry->max_value = semaphore_limit(algorithm);
	if (algorithm->semaphore.withdraw)
		entry->traits |= SYNCDEMO_TRAIT_WITHDRAWS;
}

static void semaphore_query(const struct object *object, struct syncdemo_state *state)
{
	state->value = object->algorithm->semaphore.value(object->shared);
	state->max_value = object->setup.max_value;
}

static const struct operation semaphore_operations[] = {
	{ .command = SYNCDEMO_IOC_DOWN, .waits = true, .run = semaphore_down },
	{ .command = SYNCDEMO_IOC_UP, .run = semaphore_up },
	{}
};

const struct kind semaphore_kind = {
	.name = "semaphore",
	.properties = SYNCDEMO_CONSERVATION | SYNCDEMO_PROGRESS,
	.operations = semaphore_operations,
	.enter = SYNCDEMO_IOC_DOWN,
	.exit = SYNCDEMO_IOC_UP,
	.admits_one = true,
	.defect = semaphore_defect,
	.configure = semaphore_configure,
	.describe = semaphore_describe,
	.query = semaphore_query,
	.leave = semaphore_leave,
};
