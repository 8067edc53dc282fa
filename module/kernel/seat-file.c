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

static int call_in_host_time(struct ruled_seat *ruled, const struct operation *operation,
			     struct syncdemo_op *op)
{
	u64 callers_deadline = op->deadline_ns;
	int result;

	if (op->flags & SYNCDEMO_OP_DEADLINE)
		op->deadline_ns = host_deadline(callers_deadline);
	result = runtime_call(ruled, operation, op);
	op->deadline_ns = callers_deadline;
	return result;
}

/* Out of line, to keep its structure off the stack of a call that has none. */
noinline int syncdemo_seat_call_with(struct ruled_seat *ruled, const struct operation *operation,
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

	result = call_in_host_time(ruled, operation, &op);
	if (has_output && result >= 0 && copy_to_user(arg, &op, sizeof(op)))
		return -EFAULT;
	return result;
}

static long seat_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	struct ruled_seat *ruled = file->private_data;
	const struct operation *operation = runtime_operation(ruled->seat.runtime, command);

	if (operation)
		return syncdemo_seat_call(ruled, operation, (void __user *)arg);
	if (command == SYNCDEMO_IOC_STATE)
		return syncdemo_state_ioctl(ruled->seat.runtime, ruled, (void __user *)arg);
	if (command == SYNCDEMO_IOC_LOOP)
		return syncdemo_loop_ioctl(ruled, (void __user *)arg);
	if (command == SYNCDEMO_IOC_ATTACH && ruled->seat.runtime->gate)
		return arg ? -EINVAL : mapped_attach(&ruled->seat);
	return -ENOTTY;
}

static void seat_show_fdinfo(struct seq_file *out, struct file *file)
{
	const struct ruled_seat *ruled = file->private_data;

	syncdemo_state_show(out, ruled->seat.runtime, ruled);
}

static int seat_release(struct inode *inode, struct file *file)
{
	struct ruled_seat *ruled = file->private_data;
	struct runtime_object *runtime = ruled->seat.runtime;

	runtime_leave(ruled);
	syncdemo_object_put(runtime);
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
