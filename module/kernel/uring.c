// SPDX-License-Identifier: GPL-2.0
/*
 * Seat operations through io_uring.
 *
 * An operation that would wait answers -EAGAIN, and io_uring issues it again in
 * a worker thread. There it blocks exactly as an ioctl does, and a cancellation
 * arrives as a signal. So there is no second kind of waiter, and a current
 * kernel's completion interface, which keeps changing, is not needed.
 */
#include "compat.h"
#include "files.h"

static const struct operation *find_operation(const struct room *room, unsigned int cmd_op)
{
	const struct operation *operation = room->operations[operation_slot(cmd_op)];

	if (operation && cmd_op == SYNCDEMO_URING_BARE(operation->command))
		return operation;
	return room_operation(room, cmd_op);
}

/* Does a failed try, followed by the real call, come to the same as the real call? */
static bool try_is_harmless(const struct member *member, const struct operation *operation)
{
	switch (operation->command) {
	case SYNCDEMO_IOC_ACQUIRE:
	case SYNCDEMO_IOC_DOWN:
	case SYNCDEMO_IOC_ARRIVE:
		return member->seat.room->withdraws;
	default:
		return false;
	}
}

/* Those operations take nothing, and so write nothing here. */
static struct syncdemo_op attempt __ro_after_init = { .flags = SYNCDEMO_OP_TRY };

static int issue(struct io_uring_cmd *cmd, bool may_block)
{
	struct member *member = cmd->file->private_data;
	const struct operation *operation = find_operation(member->seat.room, cmd->cmd_op);
	const struct syncdemo_uring_cmd *area;
	bool bare;

	if (!operation)
		return -ENOTTY;
	bare = cmd->cmd_op != operation->command;

	/* Arguments are left unread for the worker, so that they are copied just once. */
	if (operation->waits && !may_block) {
		if (bare && try_is_harmless(member, operation))
			return room_call(member, operation, &attempt);
		return -EAGAIN;
	}
	if (bare)
		return syncdemo_seat_call(member, operation, NULL);

	/* This may be the submission ring itself, which its owner can write. */
	area = compat_uring_cmd_area(cmd);
	if (READ_ONCE(area->reserved))
		return -EINVAL;
	return syncdemo_seat_call(member, operation, u64_to_user_ptr(READ_ONCE(area->op)));
}

int syncdemo_seat_uring_cmd(struct io_uring_cmd *cmd, unsigned int issue_flags)
{
	int result;

	if (issue_flags & IO_URING_F_IOPOLL)
		return -EOPNOTSUPP;
	result = issue(cmd, !(issue_flags & IO_URING_F_NONBLOCK));
	return compat_uring_result(cmd, result == -ERESTARTSYS ? -EINTR : result, issue_flags);
}
