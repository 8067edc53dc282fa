// SPDX-License-Identifier: GPL-2.0
/*
 * "--via mapped" and "--via user-mapped": the ioctl route and the user route, with a
 * gate in front of every lock that can have one. Other objects are as they are there.
 */
#include <stdlib.h>

#include "common/usage.h"
#include "mapped.h"
#include "native/mapped.h"

bool can_be_mapped(const struct syncdemo_algorithm *entry)
{
	unsigned int traits = SYNCDEMO_TRAIT_WITHDRAWS | SYNCDEMO_TRAIT_RECURSIVE |
			      SYNCDEMO_TRAIT_KERNEL_ONLY;

	return entry->kind == SYNCDEMO_KIND_LOCK &&
	       (entry->traits & traits) == SYNCDEMO_TRAIT_WITHDRAWS;
}

static int create_by(const struct route *route, const struct syncdemo_create *request,
		     struct handle *object)
{
	struct syncdemo_create mapped = *request;
	int err;

	mapped.flags |= SYNCDEMO_CREATE_MAPPED;
	err = route->create(&mapped, object);
	if (err == -EOPNOTSUPP)
		return route->create(request, object);
	object->gated = true;
	return err;
}

static int device_create(const struct syncdemo_create *request, struct handle *object)
{
	return create_by(&ioctl_route, request, object);
}

static int device_join(const struct handle *object, struct syncdemo_join *request,
		       struct handle *seat)
{
	struct attached_seat *attached;
	int err = ioctl_route.join(object, request, seat);

	if (err || !object->gated)
		return err;
	attached = own_lines(sizeof(*attached));
	err = syncdemo_attach(&attached->lock, object->fd, seat->fd);
	if (err) {
		free(attached);
		ioctl_route.leave(seat);
		return err;
	}
	attached->thread = pthread_self();
	seat->data = attached;
	seat->gated = true;
	return 0;
}

static void device_leave(struct handle *seat)
{
	struct attached_seat *attached = seat->data;

	if (seat->gated)
		syncdemo_detach(&attached->lock);
	free(attached);
	ioctl_route.leave(seat);
}

static u64 patience_of(const struct syncdemo_op *op)
{
	if (op && op->flags & SYNCDEMO_OP_TRY)
		return SYNCDEMO_NO_WAIT;
	return op && op->flags & SYNCDEMO_OP_DEADLINE ? op->deadline_ns : SYNCDEMO_FOREVER;
}

static int device_call(const struct handle *seat, unsigned int command, struct syncdemo_op *op)
{
	struct attached_seat *attached = seat->data;

	if (seat->gated && command == SYNCDEMO_IOC_RELEASE)
		return syncdemo_unlock(&attached->lock);
	if (!seat->gated || command != SYNCDEMO_IOC_ACQUIRE)
		return ioctl_route.call(seat, command, op);

	/* One thread joins for all of a problem's, and ps must name the true holder. */
	if (!pthread_equal(attached->thread, pthread_self())) {
		attached->thread = pthread_self();
		syncdemo_call(seat->fd, SYNCDEMO_IOC_ATTACH, NULL);
	}
	return syncdemo_lock(&attached->lock, patience_of(op));
}

const struct route *mapped_route(void)
{
	static struct route route;

	route = ioctl_route;
	route.name = "mapped";
	route.create = device_create;
	route.join = device_join;
	route.leave = device_leave;
	route.call = device_call;
	return &route;
}

static int user_create(const struct syncdemo_create *request, struct handle *object)
{
	return create_by(&user_route, request, object);
}

static int user_join(const struct handle *object, struct syncdemo_join *request,
		     struct handle *seat)
{
	int err = user_route.join(object, request, seat);

	seat->gated = object->gated;
	return err;
}

static int user_call(const struct handle *seat, unsigned int command, struct syncdemo_op *op)
{
	if (seat->gated && command == SYNCDEMO_IOC_ACQUIRE)
		return mapped_lock(seat->data, op);
	if (seat->gated && command == SYNCDEMO_IOC_RELEASE)
		return mapped_unlock(seat->data);
	return user_route.call(seat, command, op);
}

const struct route *user_mapped_route(void)
{
	static struct route route;

	route = user_route;
	route.name = "user-mapped";
	route.create = user_create;
	route.join = user_join;
	route.call = user_call;
	return &route;
}
