// SPDX-License-Identifier: GPL-2.0
/*
 * Seat operations through io_uring.
 *
 * An operation that would wait answers -EAGAIN, and io_uring issues it again in
 * a worker thread. There it blocks exactly as an ioctl does, and a cancellation
 * arrives as a signal. So there is no second kind of waiter.
 */
#include "compat.h"
#include "files.h"
#include "uring-area.h"

static const struct operation *find_operation(const struct runtime_object *runtime,
					      unsigned int cmd_op)
{
	const struct operation *operation = runtime->operations[operation_slot(cmd_op)];

	if (operation && cmd_op == SYNCDEMO_URING_BARE(operation->command))
		return operation;
	return runtime_operation(runtime, cmd_op);
}

/* Notes that this task submits for @ruled. Does it for another seat of the object too? */
static bool submits_for_others(struct ruled_seat *ruled)
{
	const struct object *object = ruled->object;

	WRITE_ONCE(ruled->seat.caller.submitter, current);
	for (unsigned int i = 0; i < object->setup.seats; i++) {
		const struct ruled_seat *other = &object->seats[i];

		if (other != ruled && READ_ONCE(other->seat.caller.submitter) == current)
			return true;
	}
	return false;
}

/*
 * Should the operation be tried during submission? If the try fails, the real call may
 * never follow: io_uring can cancel it without asking, and then answers ECANCELED.
 *
 * An arrival would stand all the same, so it is left to the worker. But the seats of one
 * task cannot all be: each would need a worker of its own before any could leave, and
 * io_uring may have too few, or leave idle ones asleep for seconds.
 */
static bool tries_first(struct ruled_seat *ruled, const struct operation *operation)
{
	switch (operation->command) {
	case SYNCDEMO_IOC_ACQUIRE:
	case SYNCDEMO_IOC_DOWN:
		return ruled->seat.runtime->withdraws;
	case SYNCDEMO_IOC_ARRIVE:
		return submits_for_others(ruled);
	default:
		return false;
	}
}

/* Those operations take nothing, and so write nothing here. */
static struct syncdemo_op attempt __ro_after_init = { .flags = SYNCDEMO_OP_TRY };

static int issue(struct io_uring_cmd *cmd, bool may_block)
{
	struct ruled_seat *ruled = cmd->file->private_data;
	const struct operation *operation = find_operation(ruled->seat.runtime, cmd->cmd_op);
	struct syncdemo_uring_cmd area;
	bool bare;
	int err;

	if (!operation)
		return -ENOTTY;
	bare = cmd->cmd_op != operation->command;

	/* Arguments are left unread for the worker, so that they are copied just once. */
	if (operation->waits && !may_block) {
		if (bare && tries_first(ruled, operation))
			return runtime_call(ruled, operation, &attempt);
		return -EAGAIN;
	}
	if (bare)
		return syncdemo_seat_call(ruled, operation, NULL);

	err = syncdemo_uring_area_read(cmd, &area);
	if (err)
		return err;
	if (area.reserved)
		return -EINVAL;
	return syncdemo_seat_call(ruled, operation, u64_to_user_ptr(area.op));
}

int syncdemo_seat_uring_cmd(struct io_uring_cmd *cmd, unsigned int issue_flags)
{
	int result;

	if (issue_flags & IO_URING_F_IOPOLL)
		return -EOPNOTSUPP;
	if (compat_uring_cmd_is_multishot(cmd))
		return -EINVAL;
	result = issue(cmd, !(issue_flags & IO_URING_F_NONBLOCK));
	if (result <= 0)
		return result == -ERESTARTSYS ? -EINTR : result;

	/*
	 * Some kernels take a positive return for a failure, or in a worker never complete
	 * it. Their headers do not show which, and this way is right on all of them.
	 */
	compat_uring_cmd_done(cmd, result, issue_flags);
	return -EIOCBQUEUED;
}
