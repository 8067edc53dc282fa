// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a reader-writer lock. A writer is a lock's holder. A reader has
 * changed nothing, so its death is told to nobody; and it can repair nothing, so
 * a writer's death is told until a writer has heard of it.
 */
#include "lock.h"

static int rwlock_acquire_read(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;
	int err;

	if (ruled->record.holds)
		return -EDEADLK;
	WRITE_ONCE(ruled->record.reading, true);
	err = lock_take(ruled, &object->algorithm->reader);
	if (err) {
		WRITE_ONCE(ruled->record.reading, false);
		return err;
	}
	return READ_ONCE(object->owner_died) ? -EOWNERDEAD : 0;
}

static int rwlock_release(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;

	if (!ruled->record.reading)
		return release_lock(ruled, op);
	WRITE_ONCE(ruled->record.holds, 0);
	object->algorithm->reader.release(object->shared, &ruled->seat);
	WRITE_ONCE(ruled->record.reading, false);
	return 0;
}

static void rwlock_leave(struct ruled_seat *ruled)
{
	if (ruled->record.reading)
		rwlock_release(ruled, NULL);
	lock_leave(ruled);
}

static const char *rwlock_defect(const struct algorithm *algorithm)
{
	if (algorithm->lock.acquire && algorithm->lock.release && algorithm->reader.acquire &&
	    algorithm->reader.release && !algorithm->lock.withdraw == !algorithm->reader.withdraw)
		return NULL;
	return "a reader-writer lock needs the same operations in .lock and in .reader";
}

static void rwlock_query(const struct object *object, struct syncdemo_state *state)
{
	for (unsigned int i = 0; i < object->setup.seats; i++) {
		const struct seat_record *record = &object->seats[i].record;

		if (!READ_ONCE(record->holds))
			continue;
		if (READ_ONCE(record->reading))
			state->value++;
		else
			state->holder = i;
	}
}

static const struct operation rwlock_operations[] = {
	{ .command = SYNCDEMO_IOC_ACQUIRE, .waits = true, .run = acquire_lock },
	{ .command = SYNCDEMO_IOC_ACQUIRE_READ, .waits = true, .run = rwlock_acquire_read },
	{ .command = SYNCDEMO_IOC_RELEASE, .run = rwlock_release },
	{}
};

const struct kind rwlock_kind = {
	.name = "rwlock",
	.properties = SYNCDEMO_EXCLUSION | SYNCDEMO_PROGRESS,
	.operations = rwlock_operations,
	.enter = SYNCDEMO_IOC_ACQUIRE,
	.exit = SYNCDEMO_IOC_RELEASE,
	.defect = rwlock_defect,
	.describe = lock_describe,
	.query = rwlock_query,
	.leave = rwlock_leave,
};
