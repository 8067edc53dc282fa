// SPDX-License-Identifier: GPL-2.0
/*
 * Fires our tracepoints, and the kernel's own pair that "perf lock" reads.
 */
#include "compat.h"
#include "runtime/room.h"

#define CREATE_TRACE_POINTS
#include "tracepoints.h"

void syncdemo_trace_create(const struct room *room)
{
	trace_syncdemo_create(room);
}

void syncdemo_trace_op_begin(const struct seat *seat)
{
	trace_syncdemo_op_begin(seat);
}

void syncdemo_trace_op_end(const struct seat *seat, int result)
{
	trace_syncdemo_op_end(seat, result);
}

/* "perf lock" shows these as spinlock, mutex and semaphore. */
static unsigned int contention_type(const struct room *room)
{
	if (room->policy == SYNCDEMO_WAIT_SPIN)
		return LCB_F_SPIN;
	return room->object.algorithm->kind == SYNCDEMO_KIND_LOCK ? LCB_F_MUTEX : 0;
}

void machine_trace_wait_begin(const struct seat *seat)
{
	trace_syncdemo_contention_begin(seat);
	compat_contention_begin(seat->room, contention_type(seat->room));
}

void machine_trace_wait_end(const struct seat *seat, int result, u64 waited_ns)
{
	compat_contention_end(seat->room, min(result, 0));
	trace_syncdemo_contention_end(seat, result, waited_ns);
}

void machine_trace_leave(const struct seat *seat)
{
	trace_syncdemo_leave(seat);
}
