// SPDX-License-Identifier: GPL-2.0
/*
 * A seat's descriptor: it takes the operations, and closing it is the one
 * clean-up path. A running call holds the file, so the two never overlap.
 */
#include <linux/module.h>
#include <linux/time_namespace.h>
#include <linux/uaccess.h>

#include "files.h"

/* From the caller's time namespace to the kernel's own monotonic clock. */
static u64 host_deadline(u64 deadline)
{
	struct timespec64 offset = {};
	s64 host;

	timens_add_monotonic(&offset);
	if (deadline > KTIME_MAX ||
	    check_sub_overflow((s64)deadline, timespec64_to_ns(&offset), &host))
		return NO_DEADLINE;
	return max_t(s64, host, 0);
}

static int call_in_host_time(struct member *member, const struct operation *operation,
			     struct syncdemo_op *op)
{
	u64 callers_deadline = op->deadline_ns;
	int result;

	if (op->flags & SYNCDEMO_OP_DEADLINE)
		op->deadline_ns = host_deadline(callers_deadline);
	result = room_call(member, operation, op);
	op->deadline_ns = callers_deadline;
	return result;
}

/* Out of line, to keep its structure off the stack of a call that has none. */
noinline int syncdemo_seat_call_with(struct member *member, const struct operation *operation,
				     struct syncdemo_op __user *arg)
{
	bool has_output = arg && _IOC_DIR(operation->command) & _IOC_READ;
	struct syncdemo_op op = {};
	int result;

	if (arg && copy_from_user(&op, arg, sizeof(op)))
		return -EFAULT;
	if (!operation_accepts(operation, &op))
		return -EINVAL;
	/* Find out now that there is nowhere to put a message, not after taking it. */
	if (has_output && copy_to_user(arg, &op, sizeof(op)))
		return -EFAULT;

	result = call_in_host_time(member, operation, &op);
	if (has_output && result >= 0 && copy_to_user(arg, &op, sizeof(op)))
		return -EFAULT;
	return result;
}

static long seat_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	struct member *member = file->private_data;
	const struct operation *operation = room_operation(member->seat.room, command);

	if (operation)
		return syncdemo_seat_call(member, operation, (void __user *)arg);
	if (command == SYNCDEMO_IOC_STATE)
		return syncdemo_state_ioctl(member->seat.room, member, (void __user *)arg);
	if (command == SYNCDEMO_IOC_LOOP)
		return syncdemo_loop_ioctl(member, (void __user *)arg);
	if (command == SYNCDEMO_IOC_ATTACH && member->seat.room->gate)
		return arg ? -EINVAL : mapped_attach(&member->seat);
	return -ENOTTY;
}

static void seat_show_fdinfo(struct seq_file *out, struct file *file)
{
	const struct member *member = file->private_data;

	syncdemo_state_show(out, member->seat.room, member);
}

static int seat_release(struct inode *inode, struct file *file)
{
	struct member *member = file->private_data;
	struct room *room = member->seat.room;

	room_leave(member);
	syncdemo_room_put(room);
	return 0;
}

const struct file_operations syncdemo_seat_fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = seat_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.uring_cmd = syncdemo_seat_uring_cmd,
	.show_fdinfo = seat_show_fdinfo,
	.release = seat_release,
};
