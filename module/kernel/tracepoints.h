/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The tracepoints. "object" is the id of the state query, "command" an ioctl
 * number, and "result" what the operation returns.
 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM syncdemo

#if !defined(SYNCDEMO_TRACEPOINTS_H) || defined(TRACE_HEADER_MULTI_READ)
#define SYNCDEMO_TRACEPOINTS_H

#include <linux/tracepoint.h>

#include "runtime/room.h"

/* clang-format off */
TRACE_EVENT(syncdemo_create,
	TP_PROTO(const struct room *room),
	TP_ARGS(room),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, kind)
		__field(u32, seats)
		__array(char, algorithm, SYNCDEMO_NAME_SIZE)
		__array(char, label, SYNCDEMO_LABEL_SIZE)
	),
	TP_fast_assign(
		__entry->object = room->id;
		__entry->kind = room->object.algorithm->kind;
		__entry->seats = room->object.setup.seats;
		strscpy_pad(__entry->algorithm, room->object.algorithm->name, SYNCDEMO_NAME_SIZE);
		memcpy(__entry->label, room->label, SYNCDEMO_LABEL_SIZE);
	),
	TP_printk("object=%llu kind=%u seats=%u algorithm=%s label=%s", __entry->object,
		  __entry->kind, __entry->seats, __entry->algorithm, __entry->label)
);

DECLARE_EVENT_CLASS(syncdemo_begin,
	TP_PROTO(const struct seat *seat),
	TP_ARGS(seat),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		__field(u32, command)
	),
	TP_fast_assign(
		__entry->object = seat->room->id;
		__entry->seat = seat->index;
		__entry->command = seat->command;
	),
	TP_printk("object=%llu seat=%u command=%#x", __entry->object, __entry->seat,
		  __entry->command)
);

DEFINE_EVENT(syncdemo_begin, syncdemo_op_begin,
	TP_PROTO(const struct seat *seat),
	TP_ARGS(seat)
);

DEFINE_EVENT(syncdemo_begin, syncdemo_contention_begin,
	TP_PROTO(const struct seat *seat),
	TP_ARGS(seat)
);

TRACE_EVENT(syncdemo_op_end,
	TP_PROTO(const struct seat *seat, int result),
	TP_ARGS(seat, result),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		__field(u32, command)
		__field(int, result)
	),
	TP_fast_assign(
		__entry->object = seat->room->id;
		__entry->seat = seat->index;
		__entry->command = seat->command;
		__entry->result = result;
	),
	TP_printk("object=%llu seat=%u command=%#x result=%d", __entry->object, __entry->seat,
		  __entry->command, __entry->result)
);

TRACE_EVENT(syncdemo_contention_end,
	TP_PROTO(const struct seat *seat, int result, u64 waited_ns),
	TP_ARGS(seat, result, waited_ns),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u64, waited_ns)
		__field(u32, seat)
		__field(u32, command)
		__field(int, result)
	),
	TP_fast_assign(
		__entry->object = seat->room->id;
		__entry->waited_ns = waited_ns;
		__entry->seat = seat->index;
		__entry->command = seat->command;
		__entry->result = result;
	),
	TP_printk("object=%llu seat=%u command=%#x result=%d waited_ns=%llu", __entry->object,
		  __entry->seat, __entry->command, __entry->result, __entry->waited_ns)
);

TRACE_EVENT(syncdemo_leave,
	TP_PROTO(const struct seat *seat),
	TP_ARGS(seat),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
	),
	TP_fast_assign(
		__entry->object = seat->room->id;
		__entry->seat = seat->index;
	),
	TP_printk("object=%llu seat=%u", __entry->object, __entry->seat)
);
/* clang-format on */

#endif /* SYNCDEMO_TRACEPOINTS_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE tracepoints
#include <trace/define_trace.h>
