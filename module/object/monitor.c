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

static void suspend(struct member *member, unsigned int command)
{
	member->standing.suspended = command;
	WRITE_ONCE(member->standing.holds, 0);
}

/* Ends the suspension. */
static int take_outcome(struct member *member)
{
	int outcome = member->standing.outcome;

	member->standing.suspended = 0;
	member->standing.outcome = 0;
	return outcome;
}

static int come_back(struct member *member, struct syncdemo_op *op)
{
	struct object *object = member->object;
	const struct monitor_ops *monitor = &object->algorithm->monitor;
	int outcome, err = monitor->resume(object->shared, &member->seat);

	/* The deadline is for the condition. Getting back in takes as long as it takes. */
	if (err == -ETIMEDOUT) {
		if (monitor->expire(object->shared, &member->seat))
			member->standing.outcome = -ETIMEDOUT;
		op->flags = 0;
		err = monitor->resume(object->shared, &member->seat);
		op->flags = SYNCDEMO_OP_DEADLINE;
	}
	if (err)
		return err;
	/* It stays suspended, so that closing tells of its death only if it had been signalled. */
	if (env_dying(&member->seat))
		return -EINTR;
	WRITE_ONCE(member->standing.holds, 1);
	outcome = take_outcome(member);
	return lock_tell_of_death(object) ?: outcome;
}

static int monitor_wait(struct member *member, struct syncdemo_op *op)
{
	const struct object *object = member->object;

	if (op->flags & SYNCDEMO_OP_TRY)
		return -EINVAL;
	if (member->standing.suspended == SYNCDEMO_IOC_WAIT)
		return come_back(member, op);
	if (!member->standing.holds)
		return -EPERM;
	suspend(member, SYNCDEMO_IOC_WAIT);
	object->algorithm->monitor.wait(object->shared, &member->seat, condition_of(op), op->rank);
	return come_back(member, op);
}

static int send_signal(struct member *member, struct syncdemo_op *op, unsigned int command)
{
	const struct object *object = member->object;

	if (op->flags)
		return -EINVAL;
	if (member->standing.suspended == command)
		return come_back(member, op);
	if (!member->standing.holds)
		return -EPERM;
	suspend(member, command);
	member->standing.outcome =
		object->algorithm->monitor.signal(object->shared, &member->seat, condition_of(op),
						  command == SYNCDEMO_IOC_SIGNAL_ALL);
	return come_back(member, op);
}

static int monitor_signal(struct member *member, struct syncdemo_op *op)
{
	return send_signal(member, op, SYNCDEMO_IOC_SIGNAL);
}

static int monitor_signal_all(struct member *member, struct syncdemo_op *op)
{
	return send_signal(member, op, SYNCDEMO_IOC_SIGNAL_ALL);
}

static int monitor_min_rank(struct member *member, struct syncdemo_op *op)
{
	const struct object *object = member->object;

	if (!member->standing.holds)
		return -EPERM;
	return object->algorithm->monitor.min_rank(object->shared, &member->seat, condition_of(op));
}

static int monitor_empty(struct member *member, struct syncdemo_op *op)
{
	int rank = monitor_min_rank(member, op);

	return rank == -EPERM ? rank : rank == -ENODATA;
}

/* A seat that dies after it was signalled, or while it signals, leaves work half done. */
static void end_suspension(struct member *member, bool dying)
{
	struct object *object = member->object;
	const struct algorithm *algorithm = object->algorithm;
	bool unsignalled = take_outcome(member) == -ETIMEDOUT ||
			   algorithm->monitor.expire(object->shared, &member->seat);

	if (dying && !unsignalled)
		WRITE_ONCE(object->owner_died, true);
	if (algorithm->lock.withdraw(object->shared, &member->seat))
		algorithm->lock.release(object->shared, &member->seat);
}

static int monitor_acquire(struct member *member, struct syncdemo_op *op)
{
	return member->standing.suspended ? -EDEADLK : acquire_lock(member, op);
}

static int monitor_release(struct member *member, struct syncdemo_op *op)
{
	if (!member->standing.suspended)
		return release_lock(member, op);
	end_suspension(member, false);
	return 0;
}

static void monitor_leave(struct member *member)
{
	if (member->standing.suspended)
		end_suspension(member, true);
	lock_leave(member);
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
