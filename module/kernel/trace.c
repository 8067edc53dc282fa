// SPDX-License-Identifier: GPL-2.0
/*
 * Fires our tracepoints.
 */
#include <linux/string_helpers.h>
#include <linux/tracepoint.h>

#include "runtime/runtime-object.h"

#define CREATE_TRACE_POINTS
#include "tracepoints.h"

struct escaped_label {
	char text[4 * SYNCDEMO_LABEL_SIZE];
};

/* In octal, so that no label can pass for a line or a field of a tracer's output. */
static const char *escape_label(const struct runtime_object *runtime, struct escaped_label *label)
{
	int length = string_escape_str(runtime->label, label->text, sizeof(label->text),
				       ESCAPE_OCTAL | ESCAPE_NAP | ESCAPE_APPEND, " \\");

	label->text[length] = '\0';
	return label->text;
}

static const struct ruled_seat *ruled_seat_of(const struct seat *seat)
{
	return container_of(seat, struct ruled_seat, seat);
}

static const char *op_name(const struct seat *seat)
{
	/* In the order of their ioctl numbers. */
	static const char *const names[] = {
		"acquire", "release",	 "down",  "up",	      "arrive", "acquire_read", "wait",
		"signal",  "signal_all", "empty", "min_rank", "send",	"receive",
	};
	unsigned int index = _IOC_NR(seat->command) - _IOC_NR(SYNCDEMO_IOC_ACQUIRE);

	return index < ARRAY_SIZE(names) ? names[index] : "unknown";
}

void syncdemo_trace_create(const struct runtime_object *runtime)
{
	struct escaped_label label;

	if (trace_syncdemo_create_enabled())
		trace_syncdemo_create(runtime, escape_label(runtime, &label));
}

void syncdemo_trace_op_begin(const struct seat *seat)
{
	struct escaped_label label;

	trace_syncdemo_op_begin(ruled_seat_of(seat), op_name(seat),
				escape_label(seat->runtime, &label));
}

void syncdemo_trace_op_end(const struct seat *seat, int result)
{
	trace_syncdemo_op_end(ruled_seat_of(seat), op_name(seat), result);
}

static noinline_for_stack void trace_own_contention(const struct seat *seat)
{
	struct escaped_label label;

	trace_syncdemo_contention_begin(ruled_seat_of(seat), op_name(seat),
					escape_label(seat->runtime, &label));
}

void machine_trace_wait_begin(const struct seat *seat)
{
	if (trace_syncdemo_contention_begin_enabled())
		trace_own_contention(seat);
	syncdemo_tell_perf_lock(seat->runtime, NULL);
}

void machine_trace_wait_end(const struct seat *seat, int result, u64 waited_ns)
{
	syncdemo_tell_perf_lock(seat->runtime, &result);
	if (trace_syncdemo_contention_end_enabled())
		trace_syncdemo_contention_end(ruled_seat_of(seat), op_name(seat), result,
					      waited_ns);
}

void machine_trace_step_aside(const struct seat *seat, u64 aside_ns)
{
	if (trace_syncdemo_step_aside_enabled())
		trace_syncdemo_step_aside(ruled_seat_of(seat), op_name(seat), aside_ns);
}

void machine_trace_gate(const struct seat *seat)
{
	struct runtime_object *runtime = seat->runtime;
	unsigned int holder, tid = 0;

	if (!trace_syncdemo_gate_enabled())
		return;
	holder = mapped_holder(runtime);
	if (holder != SYNCDEMO_NO_SEAT) {
		machine_lock(&runtime->roster);
		tid = pid_nr(runtime->object.seats[holder].seat.caller.pid);
		machine_unlock(&runtime->roster);
	}
	trace_syncdemo_gate(ruled_seat_of(seat), holder, tid);
}

void machine_trace_leave(const struct seat *seat)
{
	trace_syncdemo_leave(ruled_seat_of(seat));
}
