// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a monitor. It is entered and left as a lock is. A wait, or a
 * signal that hands it over, suspends the seat until it is inside again; if that
 * is interrupted, the seat keeps its place and the same call resumes it.
 */
#include "lock.h"

static unsigned int condition_of(const struct syncdemo_op *op)
{
	return array_index_nospec(op->condition, SYNCDEMO_CONDITIONS);
}

static void suspend(struct ruled_seat *ruled, unsigned int command)
{
	ruled->record.suspended = command;
	WRITE_ONCE(ruled->record.holds, 0);
}

/* Ends the suspension. */
static int take_outcome(struct ruled_seat *ruled)
{
	int outcome = ruled->record.outcome;

	ruled->record.suspended = 0;
	ruled->record.outcome = 0;
	return outcome;
}

static int come_back(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	struct object *object = ruled->object;
	const struct monitor_ops *monitor = &object->algorithm->monitor;
	int outcome, err = monitor->resume(object->shared, &ruled->seat);

	/* The deadline is for the condition. Getting back in takes as long as it takes. */
	if (err == -ETIMEDOUT) {
		if (monitor->expire(object->shared, &ruled->seat))
			ruled->record.outcome = -ETIMEDOUT;
		op->flags = 0;
		err = monitor->resume(object->shared, &ruled->seat);
		op->flags = SYNCDEMO_OP_DEADLINE;
	}
	if (err)
		return err;
	/* It stays suspended, so that closing tells of its death only if it had been signalled. */
	if (env_dying(&ruled->seat))
		return -EINTR;
	WRITE_ONCE(ruled->record.holds, 1);
	outcome = take_outcome(ruled);
	return lock_tell_of_death(object) ?: outcome;
}

static int monitor_wait(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;

	if (op->flags & SYNCDEMO_OP_TRY)
		return -EINVAL;
	if (ruled->record.suspended == SYNCDEMO_IOC_WAIT)
		return come_back(ruled, op);
	if (!ruled->record.holds)
		return -EPERM;
	suspend(ruled, SYNCDEMO_IOC_WAIT);
	object->algorithm->monitor.wait(object->shared, &ruled->seat, condition_of(op), op->rank);
	return come_back(ruled, op);
}

static int send_signal(struct ruled_seat *ruled, struct syncdemo_op *op, unsigned int command)
{
	const struct object *object = ruled->object;

	if (op->flags)
		return -EINVAL;
	if (ruled->record.suspended == command)
		return come_back(ruled, op);
	if (!ruled->record.holds)
		return -EPERM;
	suspend(ruled, command);
	ruled->record.outcome = object->algorithm->monitor.signal(
		object->shared, &ruled->seat, condition_of(op), command == SYNCDEMO_IOC_SIGNAL_ALL);
	return come_back(ruled, op);
}

static int monitor_signal(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	return send_signal(ruled, op, SYNCDEMO_IOC_SIGNAL);
}

static int monitor_signal_all(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	return send_signal(ruled, op, SYNCDEMO_IOC_SIGNAL_ALL);
}

static int monitor_min_rank(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;

	if (!ruled->record.holds)
		return -EPERM;
	return object->algorithm->monitor.min_rank(object->shared, &ruled->seat, condition_of(op));
}

static int monitor_empty(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	int rank = monitor_min_rank(ruled, op);

	return rank == -EPERM ? rank : rank == -ENODATA;
}

/* A seat that dies after it was signalled, or while it signals, leaves work half done. */
static void end_suspension(struct ruled_seat *ruled, bool dying)
{
	struct object *object = ruled->object;
	const struct algorithm *algorithm = object->algorithm;
	bool unsignalled = take_outcome(ruled) == -ETIMEDOUT ||
			   algorithm->monitor.expire(object->shared, &ruled->seat);

	if (dying && !unsignalled)
		WRITE_ONCE(object->owner_died, true);
	if (algorithm->lock.withdraw(object->shared, &ruled->seat))
		algorithm->lock.release(object->shared, &ruled->seat);
}

static int monitor_acquire(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	return ruled->record.suspended ? -EDEADLK : acquire_lock(ruled, op);
}

static int monitor_release(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	if (!ruled->record.suspended)
		return release_lock(ruled, op);
	end_suspension(ruled, false);
	return 0;
}

static void monitor_leave(struct ruled_seat *ruled)
{
	if (ruled->record.suspended)
		end_suspension(ruled, true);
	lock_leave(ruled);
}

static const char *monitor_defect(const struct algorithm *algorithm)
{
	const struct monitor_ops *monitor = &algorithm->monitor;
	const struct lock_ops *lock = &algorithm->lock;

	if (lock->acquire && lock->release && lock->withdraw && monitor->wait && monitor->signal &&
	    monitor->resume && monitor->expire && monitor->min_rank)
		return NULL;
	return "a monitor needs every operation of .lock and of .monitor";
}

#define ON_CONDITION(name, function) \
	.command = SYNCDEMO_IOC_##name, .takes = TAKES_CONDITION, .run = function

static const struct operation monitor_operations[] = {
	{ .command = SYNCDEMO_IOC_ACQUIRE, .waits = true, .run = monitor_acquire },
	{ .command = SYNCDEMO_IOC_RELEASE, .run = monitor_release },
	{ .command = SYNCDEMO_IOC_WAIT,
	  .waits = true,
	  .takes = TAKES_CONDITION | TAKES_RANK,
	  .run = monitor_wait },
	{ ON_CONDITION(SIGNAL, monitor_signal), .waits = true },
	{ ON_CONDITION(SIGNAL_ALL, monitor_signal_all), .waits = true },
	{ ON_CONDITION(EMPTY, monitor_empty) },
	{ ON_CONDITION(MIN_RANK, monitor_min_rank) },
	{}
};

const struct kind monitor_kind = {
	.name = "monitor",
	.properties = SYNCDEMO_EXCLUSION | SYNCDEMO_PROGRESS,
	.operations = monitor_operations,
	.enter = SYNCDEMO_IOC_ACQUIRE,
	.exit = SYNCDEMO_IOC_RELEASE,
	.defect = monitor_defect,
	.describe = lock_describe,
	.query = lock_query,
	.leave = monitor_leave,
};
