// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a lock: only the holder releases, and a holder's death is told
 * to the next one.
 */
#include "object.h"

int release_lock(struct member *member, struct syncdemo_op *op)
{
	const struct object *object = member->object;

	if (!member->standing.holds)
		return -EPERM;
	WRITE_ONCE(member->standing.holds, member->standing.holds - 1);
	object->algorithm->lock.release(object->shared, &member->seat);
	return 0;
}

int lock_take(struct member *member, const struct lock_ops *lock)
{
	const struct object *object = member->object;
	unsigned int holds = member->standing.holds;
	int err;

	if (holds && !(object->algorithm->traits & SYNCDEMO_TRAIT_RECURSIVE))
		return -EDEADLK;
	if (holds == SYNCDEMO_MAX_DEPTH)
		return -EOVERFLOW;

	err = lock->acquire(object->shared, &member->seat);
	if (err)
		err = member_withdraw(member, lock->withdraw, err);
	if (err)
		return err;

	/* A waiter that was killed has touched nothing, so its death is not a holder's. */
	if (env_dying(&member->seat)) {
		lock->release(object->shared, &member->seat);
		return -EINTR;
	}

	WRITE_ONCE(member->standing.holds, holds + 1);
	return 0;
}

int lock_tell_of_death(struct object *object)
{
	if (!READ_ONCE(object->owner_died))
		return 0;
	WRITE_ONCE(object->owner_died, false);
	return -EOWNERDEAD;
}

int acquire_lock(struct member *member, struct syncdemo_op *op)
{
	return lock_take(member, &member->object->algorithm->lock) ?:
		       lock_tell_of_death(member->object);
}

void lock_leave(struct member *member)
{
	if (member->standing.holds)
		WRITE_ONCE(member->object->owner_died, true);
	while (member->standing.holds)
		release_lock(member, NULL);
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
		if (READ_ONCE(object->members[i].standing.holds))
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
