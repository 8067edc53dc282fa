/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The three kinds of open file: the device, an object and a seat.
 */
#ifndef SYNCDEMO_FILES_H
#define SYNCDEMO_FILES_H

#include <linux/fs.h>
#include <linux/kref.h>
#include <linux/seq_file.h>

#include "runtime/call.h"

/* What the loops of all seats watch each other by. */
struct arena {
	atomic_t crowd; /* the weight of those inside, or all arrivals so far */
	/* Guarded by nothing but the object under test. */
	u64 count;
	const struct ruled_seat *last;
};

/* Each file of the object holds a reference, and so does each seat's. */
struct kernel_object {
	struct runtime_object runtime;
	struct kref refs;
	struct name *name; /* NULL if it has none; a name holds no reference */
	struct arena arena __aligned(64);
};

/* object-file.c */
struct kernel_object *syncdemo_object_new(const struct syncdemo_create *request);
void syncdemo_object_put(struct runtime_object *runtime);
struct file *syncdemo_object_file(struct runtime_object *runtime);
int syncdemo_install(int fd, struct file *file);
int syncdemo_object_create(const struct syncdemo_create __user *arg);

/* gate-page.c */
int syncdemo_gate_mmap(struct file *file, struct vm_area_struct *vma);

/* names.c */
int syncdemo_named_ioctl(struct syncdemo_named __user *arg);
void syncdemo_name_free(struct name *name);

/* seat-file.c */
extern const struct file_operations syncdemo_seat_fops;
int syncdemo_seat_call_with(struct ruled_seat *ruled, const struct operation *operation,
			    struct syncdemo_op __user *arg);

/* loop.c */
int syncdemo_loop_ioctl(struct ruled_seat *ruled, struct syncdemo_loop __user *arg);

/* uring.c */
int syncdemo_seat_uring_cmd(struct io_uring_cmd *cmd, unsigned int issue_flags);

/* state.c */
int syncdemo_state_ioctl(struct runtime_object *runtime, const struct ruled_seat *asked,
			 struct syncdemo_state __user *arg);
void syncdemo_state_show(struct seq_file *out, struct runtime_object *runtime,
			 const struct ruled_seat *asked);

/* The one path of an operation, from an ioctl or from a ring. @arg may be NULL. */
static __always_inline int syncdemo_seat_call(struct ruled_seat *ruled,
					      const struct operation *operation,
					      struct syncdemo_op __user *arg)
{
	if (arg || operation->takes)
		return syncdemo_seat_call_with(ruled, operation, arg);
	return runtime_call(ruled, operation, NULL);
}

#endif /* SYNCDEMO_FILES_H */
