/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Taking and releasing a lock, which monitors and reader-writer locks build on. It is
 * inline so that the only call on the way to a free lock is the algorithm's own.
 */
#ifndef SYNCDEMO_LOCK_H
#define SYNCDEMO_LOCK_H

#include "object.h"

int acquire_lock(struct ruled_seat *ruled, struct syncdemo_op *op);
int release_lock(struct ruled_seat *ruled, struct syncdemo_op *op);
void lock_leave(struct ruled_seat *ruled);
void lock_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry);
void lock_query(const struct object *object, struct syncdemo_state *state);

static __always_inline int lock_exit(struct ruled_seat *ruled)
{
	const struct object *object = ruled->object;

	if (!ruled->record.holds)
		return -EPERM;
	WRITE_ONCE(ruled->record.holds, ruled->record.holds - 1);
	object->algorithm->lock.release(object->shared, &ruled->seat);
	return 0;
}

static __always_inline int lock_take(struct ruled_seat *ruled, const struct lock_ops *lock)
{
	const struct object *object = ruled->object;
	unsigned int holds = ruled->record.holds;
	int err;

	if (unlikely(holds) && !(object->algorithm->traits & SYNCDEMO_TRAIT_RECURSIVE))
		return -EDEADLK;
	if (holds == SYNCDEMO_MAX_DEPTH)
		return -EOVERFLOW;

	err = lock->acquire(object->shared, &ruled->seat);
	if (unlikely(err))
		err = rules_withdraw(ruled, lock->withdraw, err);
	if (err)
		return err;

	/* A waiter that was killed has touched nothing, so its death is not a holder's. */
	if (env_dying(&ruled->seat)) {
		lock->release(object->shared, &ruled->seat);
		return -EINTR;
	}

	WRITE_ONCE(ruled->record.holds, holds + 1);
	return 0;
}

static inline int lock_tell_of_death(struct object *object)
{
	if (likely(!READ_ONCE(object->owner_died)))
		return 0;
	WRITE_ONCE(object->owner_died, false);
	return -EOWNERDEAD;
}

static __always_inline int lock_enter(struct ruled_seat *ruled)
{
	return lock_take(ruled, &ruled->object->algorithm->lock) ?:
								   lock_tell_of_death(ruled->object);
}

#endif /* SYNCDEMO_LOCK_H */
