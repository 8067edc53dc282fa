// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a lock: only the holder releases, and a holder's death is told
 * to the next one.
 */
#include "lock.h"

int acquire_lock(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	return lock_enter(ruled);
}

int release_lock(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	return lock_exit(ruled);
}

void lock_leave(struct ruled_seat *ruled)
{
	if (ruled->record.holds)
		WRITE_ONCE(ruled->object->owner_died, true);
	while (ruled->record.holds) {
		lock_exit(ruled);
		if (ruled->record.holds)
			breathe(&ruled->seat);
	}
}

static const char *lock_defect(const struct algorithm *algorithm)
{
	if (algorithm->lock.acquire && algorithm->lock.release)
		return NULL;
	return "a lock needs .lock.acquire and .lock.release";
}

void lock_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry)
{
	if (algorithm->lock.withdraw)
		entry->traits |= SYNCDEMO_TRAIT_WITHDRAWS;
}

void lock_query(const struct object *object, struct syncdemo_state *state)
{
	for (unsigned int i = 0; i < object->setup.seats; i++)
		if (READ_ONCE(object->seats[i].record.holds))
			state->holder = i;
}

static const struct operation lock_operations[] = {
	{ .command = SYNCDEMO_IOC_ACQUIRE, .waits = true, .run = acquire_lock },
	{ .command = SYNCDEMO_IOC_RELEASE, .run = release_lock },
	{}
};

const struct kind lock_kind = {
	.name = "lock",
	.properties = SYNCDEMO_EXCLUSION | SYNCDEMO_PROGRESS,
	.operations = lock_operations,
	.enter = SYNCDEMO_IOC_ACQUIRE,
	.exit = SYNCDEMO_IOC_RELEASE,
	.admits_one = true,
	.defect = lock_defect,
	.describe = lock_describe,
	.query = lock_query,
	.leave = lock_leave,
};
