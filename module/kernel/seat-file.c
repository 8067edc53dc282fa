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

/* Checks a copy of the caller's arguments, and makes it ready for room_call(). */
int syncdemo_seat_prepare(const struct operation *operation, struct syncdemo_op *op)
{
	if (!operation_accepts(operation, op))
		return -EINVAL;
	if (op->flags & SYNCDEMO_OP_DEADLINE)
		op->deadline_ns = host_deadline(op->deadline_ns);
	return 0;
}

static long seat_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	struct member *member = file->private_data;
	const struct operation *operation;
	struct syncdemo_op op = {};

	if (command == SYNCDEMO_IOC_STATE)
		return syncdemo_state_ioctl(member->seat.room, member, (void __user *)arg);
	operation = object_operation(member->object, command);
	if (!operation)
		return -ENOTTY;

	if (arg) {
		int err;

		if (copy_from_user(&op, (void __user *)arg, sizeof(op)))
			return -EFAULT;
		err = syncdemo_seat_prepare(operation, &op);
		if (err)
			return err;
	}
	return room_call(member, operation, &op);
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
	.show_fdinfo = seat_show_fdinfo,
	.release = seat_release,
};
