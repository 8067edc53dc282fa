// SPDX-License-Identifier: GPL-2.0
/*
 * The calls of libsyncdemo: one ioctl each.
 */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>

#include "libsyncdemo.h"

static int or_errno(int result)
{
	return result < 0 ? -errno : result;
}

int syncdemo_open(void)
{
	return or_errno(open(SYNCDEMO_DEVICE, O_RDWR | O_CLOEXEC));
}

int syncdemo_list(int device, unsigned int index, struct syncdemo_algorithm *entry)
{
	*entry = (struct syncdemo_algorithm){ .index = index };
	return or_errno(ioctl(device, SYNCDEMO_IOC_LIST, entry));
}

int syncdemo_create(int device, const struct syncdemo_create *request)
{
	return or_errno(ioctl(device, SYNCDEMO_IOC_CREATE, request));
}

static int open_named(int device, const char *name, struct syncdemo_named *named)
{
	size_t length = strnlen(name, sizeof(named->name));

	if (length == sizeof(named->name))
		return -ENAMETOOLONG;
	memcpy(named->name, name, length + 1);
	return or_errno(ioctl(device, SYNCDEMO_IOC_OPEN_NAMED, named));
}

int syncdemo_create_named(int device, const char *name, const struct syncdemo_create *request,
			  int *created)
{
	struct syncdemo_named named = { .flags = SYNCDEMO_NAMED_CREATE, .create = *request };
	int object = open_named(device, name, &named);

	if (created)
		*created = object >= 0 && named.created;
	return object;
}

int syncdemo_open_named(int device, const char *name, struct syncdemo_create *found)
{
	struct syncdemo_named named = {};
	int object = open_named(device, name, &named);

	if (found && object >= 0)
		*found = named.create;
	return object;
}

int syncdemo_join(int object, struct syncdemo_join *request)
{
	struct syncdemo_join any = {};

	return or_errno(ioctl(object, SYNCDEMO_IOC_JOIN, request ?: &any));
}

int syncdemo_query(int object_or_seat, struct syncdemo_state *state,
		   struct syncdemo_seat_state *seats, unsigned int capacity)
{
	*state = (struct syncdemo_state){ .seat_states = (uintptr_t)seats,
					  .seat_capacity = capacity };
	return or_errno(ioctl(object_or_seat, SYNCDEMO_IOC_STATE, state));
}

int syncdemo_call(int seat, unsigned int command, struct syncdemo_op *op)
{
	return or_errno(ioctl(seat, command, op));
}

int syncdemo_loop(int seat, struct syncdemo_loop *loop)
{
	return or_errno(ioctl(seat, SYNCDEMO_IOC_LOOP, loop));
}

uint64_t syncdemo_after(uint64_t ns)
{
	struct timespec now;
	uint64_t deadline;

	clock_gettime(CLOCK_MONOTONIC, &now);
	if (__builtin_add_overflow(now.tv_sec * 1000000000ULL + now.tv_nsec, ns, &deadline))
		return SYNCDEMO_FOREVER;
	return deadline;
}

struct syncdemo_op syncdemo_op_until(uint64_t until)
{
	if (until == SYNCDEMO_FOREVER)
		return (struct syncdemo_op){};
	if (until == SYNCDEMO_NO_WAIT)
		return (struct syncdemo_op){ .flags = SYNCDEMO_OP_TRY };
	return (struct syncdemo_op){ .flags = SYNCDEMO_OP_DEADLINE, .deadline_ns = until };
}

static int call_until(int seat, unsigned int command, uint64_t until)
{
	struct syncdemo_op op;

	/* With no arguments, the kernel has nothing to copy in. */
	if (until == SYNCDEMO_FOREVER)
		return syncdemo_call(seat, command, NULL);
	op = syncdemo_op_until(until);
	return syncdemo_call(seat, command, &op);
}

int syncdemo_acquire(int seat, uint64_t until)
{
	return call_until(seat, SYNCDEMO_IOC_ACQUIRE, until);
}

int syncdemo_release(int seat)
{
	return syncdemo_call(seat, SYNCDEMO_IOC_RELEASE, NULL);
}

int syncdemo_down(int seat, uint64_t until)
{
	return call_until(seat, SYNCDEMO_IOC_DOWN, until);
}

int syncdemo_up(int seat)
{
	return syncdemo_call(seat, SYNCDEMO_IOC_UP, NULL);
}

int syncdemo_arrive(int seat, uint64_t until)
{
	return call_until(seat, SYNCDEMO_IOC_ARRIVE, until);
}

int syncdemo_acquire_read(int seat, uint64_t until)
{
	return call_until(seat, SYNCDEMO_IOC_ACQUIRE_READ, until);
}

int syncdemo_wait(int seat, unsigned int condition, unsigned int rank, uint64_t until)
{
	struct syncdemo_op op = syncdemo_op_until(until);

	op.condition = condition;
	op.rank = rank;
	return syncdemo_call(seat, SYNCDEMO_IOC_WAIT, &op);
}

static int call_on_condition(int seat, unsigned int command, unsigned int condition)
{
	return syncdemo_call(seat, command, &(struct syncdemo_op){ .condition = condition });
}

int syncdemo_signal(int seat, unsigned int condition)
{
	return call_on_condition(seat, SYNCDEMO_IOC_SIGNAL, condition);
}

int syncdemo_signal_all(int seat, unsigned int condition)
{
	return call_on_condition(seat, SYNCDEMO_IOC_SIGNAL_ALL, condition);
}

int syncdemo_empty(int seat, unsigned int condition)
{
	return call_on_condition(seat, SYNCDEMO_IOC_EMPTY, condition);
}

int syncdemo_min_rank(int seat, unsigned int condition)
{
	return call_on_condition(seat, SYNCDEMO_IOC_MIN_RANK, condition);
}

int syncdemo_send(int seat, unsigned int to, const void *message, size_t length, uint64_t until)
{
	struct syncdemo_op op = syncdemo_op_until(until);

	if (length > sizeof(op.message))
		return -EINVAL;
	op.peer = to;
	op.length = length;
	if (length)
		memcpy(op.message, message, length);
	return syncdemo_call(seat, SYNCDEMO_IOC_SEND, &op);
}

int syncdemo_receive(int seat, unsigned int *from, void *message, uint64_t until)
{
	struct syncdemo_op op = syncdemo_op_until(until);
	int err;

	op.peer = *from;
	err = syncdemo_call(seat, SYNCDEMO_IOC_RECEIVE, &op);
	if (err)
		return err;
	*from = op.peer;
	memcpy(message, op.message, op.length);
	return op.length;
}
