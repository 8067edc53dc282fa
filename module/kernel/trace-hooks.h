/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Where the runtime fires tracepoints. Those on the path of every operation
 * cost no call while they are off.
 */
#ifndef SYNCDEMO_TRACE_HOOKS_H
#define SYNCDEMO_TRACE_HOOKS_H

#include <linux/tracepoint-defs.h>

struct runtime_object;
struct seat;

DECLARE_TRACEPOINT(syncdemo_op_begin);
DECLARE_TRACEPOINT(syncdemo_op_end);

/* trace-lock.c. @result is NULL as the wait begins. */
void syncdemo_tell_perf_lock(struct runtime_object *runtime, const int *result);

/* trace.c */
void syncdemo_trace_create(const struct runtime_object *runtime);
void syncdemo_trace_op_begin(const struct seat *seat);
void syncdemo_trace_op_end(const struct seat *seat, int result);

void machine_trace_wait_begin(const struct seat *seat);
void machine_trace_wait_end(const struct seat *seat, int result, u64 waited_ns);
void machine_trace_step_aside(const struct seat *seat, u64 aside_ns);
void machine_trace_gate(const struct seat *seat);
void machine_trace_leave(const struct seat *seat);

static inline void machine_trace_op_begin(const struct seat *seat)
{
	if (tracepoint_enabled(syncdemo_op_begin))
		syncdemo_trace_op_begin(seat);
}

static inline void machine_trace_op_end(const struct seat *seat, int result)
{
	if (tracepoint_enabled(syncdemo_op_end))
		syncdemo_trace_op_end(seat, result);
}

#endif /* SYNCDEMO_TRACE_HOOKS_H */
