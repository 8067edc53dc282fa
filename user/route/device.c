// SPDX-License-Identifier: GPL-2.0
/*
 * The module's objects: "--via ioctl", one system call an operation, and
 * "--via uring", which differs only in how operations get to a seat.
 */
#include <unistd.h>

#include "ring.h"
#include "route.h"

static int device = -1;

static int ioctl_open(void)
{
	if (device < 0)
		device = syncdemo_open();
	return device < 0 ? device : 0;
}

static int ioctl_list(unsigned int index, struct syncdemo_algorithm *entry)
{
	return syncdemo_list(device, index, entry);
}

static int keep_descriptor(struct handle *handle, int fd)
{
	*handle = (struct handle){ .fd = fd };
	return fd < 0 ? fd : 0;
}

static int ioctl_create(const struct syncdemo_create *request, struct handle *object)
{
	return keep_descriptor(object, syncdemo_create(device, request));
}

static int ioctl_join(const struct handle *object, struct syncdemo_join *request,
		      struct handle *seat)
{
	return keep_descriptor(seat, syncdemo_join(object->fd, request));
}

static void ioctl_close(struct handle *handle)
{
	close(handle->fd);
	handle->fd = -1;
}

static int ioctl_call(const struct handle *seat, unsigned int command, struct syncdemo_op *op)
{
	return syncdemo_call(seat->fd, command, op);
}

static int ioctl_query(const struct handle *object, struct syncdemo_state *state,
		       struct syncdemo_seat_state *seats, unsigned int capacity)
{
	return syncdemo_query(object->fd, state, seats, capacity);
}

const struct route ioctl_route = {
	.name = "ioctl",
	.open = ioctl_open,
	.list = ioctl_list,
	.create = ioctl_create,
	.destroy = ioctl_close,
	.join = ioctl_join,
	.leave = ioctl_close,
	.call = ioctl_call,
	.query = ioctl_query,
};

/* A ring for each seat, since each has a thread of its own. */
static int uring_join(const struct handle *object, struct syncdemo_join *request,
		      struct handle *seat)
{
	struct io_uring *ring;
	int err = ring_create(&ring);

	if (err)
		return err;
	err = ioctl_join(object, request, seat);
	if (err)
		ring_destroy(ring);
	else
		seat->data = ring;
	return err;
}

static void uring_leave(struct handle *seat)
{
	ring_destroy(seat->data);
	ioctl_close(seat);
}

static int uring_call(const struct handle *seat, unsigned int command, struct syncdemo_op *op)
{
	return ring_call(seat->data, seat->fd, command, op);
}

const struct route uring_route = {
	.name = "uring",
	.open = ioctl_open,
	.list = ioctl_list,
	.create = ioctl_create,
	.destroy = ioctl_close,
	.join = uring_join,
	.leave = uring_leave,
	.call = uring_call,
	.query = ioctl_query,
};
