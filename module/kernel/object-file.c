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

static struct kref *refs_of(struct room *room)
{
	return &container_of(room, struct counted_room, room)->refs;
}

static void free_room(struct kref *refs)
{
	struct counted_room *counted = container_of(refs, struct counted_room, refs);

	if (counted->name)
		syncdemo_name_free(counted->name);
	room_destroy(&counted->room);
	machine_free(counted);
}

void syncdemo_room_put(struct room *room)
{
	kref_put(refs_of(room), free_room);
}

static int open_seat(struct member *member)
{
	int fd = get_unused_fd_flags(O_CLOEXEC);
	struct file *file;

	if (fd < 0)
		return fd;
	file = anon_inode_getfile("[syncdemo-seat]", &syncdemo_seat_fops, member, O_RDWR);
	if (!IS_ERR(file))
		member_settle_in(member);
	return syncdemo_install(fd, file);
}

static int object_join(struct room *room, struct syncdemo_join __user *arg)
{
	struct syncdemo_join request;
	struct member *member;
	int ret;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	ret = room_join(room, &request, &member);
	if (ret)
		return ret;

	/* The file comes last: closing one would count as leaving, and break a barrier. */
	kref_get(refs_of(room));
	ret = put_user(request.index, &arg->index) ?: open_seat(member);
	if (ret < 0) {
		room_vacate(member);
		syncdemo_room_put(room);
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
	syncdemo_room_put(file->private_data);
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

/* Gives a room with one reference, or an ERR_PTR(). */
struct counted_room *syncdemo_room_new(const struct syncdemo_create *request)
{
	struct counted_room *counted = machine_alloc(sizeof(*counted));
	int err;

	if (!counted)
		return ERR_PTR(-ENOMEM);
	err = room_init(&counted->room, request, atomic64_inc_return(&last_id));
	if (err) {
		machine_free(counted);
		return ERR_PTR(err);
	}
	kref_init(&counted->refs);
	return counted;
}

/* Hands the caller's reference to a new file, or drops it and gives an ERR_PTR(). */
struct file *syncdemo_object_file(struct room *room)
{
	struct file *file = anon_inode_getfile("[syncdemo-object]", &object_fops, room, O_RDWR);

	if (IS_ERR(file))
		syncdemo_room_put(room);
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
	struct counted_room *counted;
	int fd;

	if (copy_from_user(&request, arg, sizeof(request)))
		return -EFAULT;
	counted = syncdemo_room_new(&request);
	if (IS_ERR(counted))
		return PTR_ERR(counted);
	syncdemo_trace_create(&counted->room);
	fd = get_unused_fd_flags(O_CLOEXEC);
	if (fd < 0) {
		syncdemo_room_put(&counted->room);
		return fd;
	}
	return syncdemo_install(fd, syncdemo_object_file(&counted->room));
}
