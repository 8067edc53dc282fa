// SPDX-License-Identifier: GPL-2.0
/*
 * An object's descriptor: it hands out seats.
 */
#include <linux/anon_inodes.h>
#include <linux/file.h>
#include <linux/module.h>
#include <linux/uaccess.h>

#include "files.h"

static atomic64_t last_id = ATOMIC64_INIT(0);

static struct kref *refs_of(struct runtime_object *runtime)
{
	return &container_of(runtime, struct kernel_object, runtime)->refs;
}

static void free_object(struct kref *refs)
{
	struct kernel_object *kernel = container_of(refs, struct kernel_object, refs);

	if (kernel->name)
		syncdemo_name_free(kernel->name);
	runtime_destroy(&kernel->runtime);
	machine_free(kernel);
}

void syncdemo_object_put(struct runtime_object *runtime)
{
	kref_put(refs_of(runtime), free_object);
}

static int open_seat(struct ruled_seat *ruled)
{
	int fd = get_unused_fd_flags(O_CLOEXEC);
	struct file *file;

	if (fd < 0)
		return fd;
	file = anon_inode_getfile("[syncdemo-seat]", &syncdemo_seat_fops, ruled, O_RDWR);
	if (!IS_ERR(file))
		rules_settle_in(ruled);
	return syncdemo_install(fd, file);
}

static int object_join(struct runtime_object *runtime, struct syncdemo_join __user *arg)
{
	struct syncdemo_join request;
	struct ruled_seat *ruled;
	int ret;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	ret = runtime_join(runtime, &request, &ruled);
	if (ret)
		return ret;

	/* The file comes last: closing one would count as leaving, and break a barrier. */
	kref_get(refs_of(runtime));
	ret = put_user(request.index, &arg->index) ?: open_seat(ruled);
	if (ret < 0) {
		runtime_free_seat(ruled);
		syncdemo_object_put(runtime);
	}
	return ret;
}

static long object_ioctl(struct file *file, unsigned int command, unsigned long arg)
{
	switch (command) {
	case SYNCDEMO_IOC_JOIN:
		return object_join(file->private_data, (void __user *)arg);
	case SYNCDEMO_IOC_STATE:
		return syncdemo_state_ioctl(file->private_data, NULL, (void __user *)arg);
	default:
		return -ENOTTY;
	}
}

static void object_show_fdinfo(struct seq_file *out, struct file *file)
{
	syncdemo_state_show(out, file->private_data, NULL);
}

static int object_release(struct inode *inode, struct file *file)
{
	syncdemo_object_put(file->private_data);
	return 0;
}

static const struct file_operations object_fops = {
	.owner = THIS_MODULE,
	.unlocked_ioctl = object_ioctl,
	.compat_ioctl = compat_ptr_ioctl,
	.mmap = syncdemo_gate_mmap,
	.show_fdinfo = object_show_fdinfo,
	.release = object_release,
};

/* Gives an object with one reference, or an ERR_PTR(). */
struct kernel_object *syncdemo_object_new(const struct syncdemo_create *request)
{
	struct kernel_object *kernel = machine_alloc(sizeof(*kernel));
	int err;

	if (!kernel)
		return ERR_PTR(-ENOMEM);
	err = runtime_init(&kernel->runtime, request, atomic64_inc_return(&last_id));
	if (err) {
		machine_free(kernel);
		return ERR_PTR(err);
	}
	kref_init(&kernel->refs);
	return kernel;
}

/* Hands the caller's reference to a new file, or drops it and gives an ERR_PTR(). */
struct file *syncdemo_object_file(struct runtime_object *runtime)
{
	struct file *file = anon_inode_getfile("[syncdemo-object]", &object_fops, runtime, O_RDWR);

	if (IS_ERR(file))
		syncdemo_object_put(runtime);
	return file;
}

/* Puts @file in the reserved @fd, where another thread can close it, or gives its error. */
int syncdemo_install(int fd, struct file *file)
{
	if (IS_ERR(file)) {
		put_unused_fd(fd);
		return PTR_ERR(file);
	}
	fd_install(fd, file);
	return fd;
}

int syncdemo_object_create(const struct syncdemo_create __user *arg)
{
	struct syncdemo_create request;
	struct kernel_object *kernel;
	int fd;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	kernel = syncdemo_object_new(&request);
	if (IS_ERR(kernel))
		return PTR_ERR(kernel);
	syncdemo_trace_create(&kernel->runtime);
	fd = get_unused_fd_flags(O_CLOEXEC);
	if (fd < 0) {
		syncdemo_object_put(&kernel->runtime);
		return fd;
	}
	return syncdemo_install(fd, syncdemo_object_file(&kernel->runtime));
}
