/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Taking and releasing a lock, which monitors and reader-writer locks build on. It is
 * inline so that the only call on the way to a free lock is the algorithm's own.
 */
#ifndef SYNCDEMO_LOCK_H
#define SYNCDEMO_LOCK_H

#include "object.h"

int acquire_lock(struct member *member, struct syncdemo_op *op);
int release_lock(struct member *member, struct syncdemo_op *op);
void lock_leave(struct member *member);
void lock_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry);
void lock_query(const struct object *object, struct syncdemo_state *state);

static __always_inline int lock_exit(struct member *member)
{
	const struct object *object = member->object;

	if (!member->standing.holds)
		return -EPERM;
	WRITE_ONCE(member->standing.holds, member->standing.holds - 1);
	object->algorithm->lock.release(object->shared, &member->seat);
	return 0;
}

static __always_inline int lock_take(struct member *member, const struct lock_ops *lock)
{
	const struct object *object = member->object;
	unsigned int holds = member->standing.holds;
	int err;

	if (unlikely(holds) && !(object->algorithm->traits & SYNCDEMO_TRAIT_RECURSIVE))
		return -EDEADLK;
	if (holds == SYNCDEMO_MAX_DEPTH)
		return -EOVERFLOW;

	err = lock->acquire(object->shared, &member->seat);
	if (unlikely(err))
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

static inline int lock_tell_of_death(struct object *object)
{
	if (likely(!READ_ONCE(object->owner_died)))
		return 0;
	WRITE_ONCE(object->owner_died, false);
	return -EOWNERDEAD;
}

static __always_inline int lock_enter(struct member *member)
{
	return lock_take(member, &member->object->algorithm->lock) ?:
		       lock_tell_of_death(member->object);
}

#endif /* SYNCDEMO_LOCK_H */
