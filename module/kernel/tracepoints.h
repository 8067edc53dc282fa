/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The tracepoints; docs/tracing.md gives their fields.
 *
 * Each beginning carries the object's names and each event what the seat holds,
 * so a reader may start at any moment, or miss events, and still follow.
 */
#undef TRACE_SYSTEM
#define TRACE_SYSTEM syncdemo

#if !defined(SYNCDEMO_TRACEPOINTS_H) || defined(TRACE_HEADER_MULTI_READ)
#define SYNCDEMO_TRACEPOINTS_H

#include <linux/tracepoint.h>

#include "runtime/runtime-object.h"

/* Not __string(), whose companion __assign_str() differs between kernels. */
#define text_field(field, text) \
	__dynamic_array(char, field, strnlen(text, 4 * SYNCDEMO_LABEL_SIZE) + 1)
#define assign_text(field, text) memcpy(__get_str(field), text, __get_dynamic_array_len(field))

/* clang-format off */
TRACE_EVENT(syncdemo_create,
	TP_PROTO(const struct runtime_object *runtime, const char *label),
	TP_ARGS(runtime, label),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seats)
		__field(u32, policy)
		text_field(kind, runtime->object.kind->name)
		text_field(algorithm, runtime->object.algorithm->name)
		text_field(label, label)
	),
	TP_fast_assign(
		__entry->object = runtime->id;
		__entry->seats = runtime->object.setup.seats;
		__entry->policy = runtime->policy;
		assign_text(kind, runtime->object.kind->name);
		assign_text(algorithm, runtime->object.algorithm->name);
		assign_text(label, label);
	),
	TP_printk("object=%llu seats=%u policy=%u kind=%s algorithm=%s label=%s", __entry->object,
		  __entry->seats, __entry->policy, __get_str(kind), __get_str(algorithm),
		  __get_str(label))
);

DECLARE_EVENT_CLASS(syncdemo_begin,
	TP_PROTO(const struct ruled_seat *ruled, const char *op, const char *label),
	TP_ARGS(ruled, op, label),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		__field(u32, holds)
		text_field(op, op)
		text_field(kind, ruled->object->kind->name)
		text_field(algorithm, ruled->object->algorithm->name)
		text_field(label, label)
	),
	TP_fast_assign(
		__entry->object = ruled->seat.runtime->id;
		__entry->seat = ruled->seat.index;
		__entry->holds = ruled->record.holds;
		assign_text(op, op);
		assign_text(kind, ruled->object->kind->name);
		assign_text(algorithm, ruled->object->algorithm->name);
		assign_text(label, label);
	),
	TP_printk("object=%llu seat=%u holds=%u op=%s kind=%s algorithm=%s label=%s",
		  __entry->object, __entry->seat, __entry->holds, __get_str(op), __get_str(kind),
		  __get_str(algorithm), __get_str(label))
);

DEFINE_EVENT(syncdemo_begin, syncdemo_op_begin,
	TP_PROTO(const struct ruled_seat *ruled, const char *op, const char *label),
	TP_ARGS(ruled, op, label)
);

DEFINE_EVENT(syncdemo_begin, syncdemo_contention_begin,
	TP_PROTO(const struct ruled_seat *ruled, const char *op, const char *label),
	TP_ARGS(ruled, op, label)
);

TRACE_EVENT(syncdemo_contention_end,
	TP_PROTO(const struct ruled_seat *ruled, const char *op, int result, u64 waited_ns),
	TP_ARGS(ruled, op, result, waited_ns),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		__field(u32, holds)
		text_field(op, op)
		__field(int, result)
		__field(u64, waited_ns)
	),
	TP_fast_assign(
		__entry->object = ruled->seat.runtime->id;
		__entry->seat = ruled->seat.index;
		__entry->holds = ruled->record.holds;
		assign_text(op, op);
		__entry->result = result;
		__entry->waited_ns = waited_ns;
	),
	TP_printk("object=%llu seat=%u holds=%u op=%s result=%d waited_ns=%llu", __entry->object,
		  __entry->seat, __entry->holds, __get_str(op), __entry->result,
		  __entry->waited_ns)
);

TRACE_EVENT(syncdemo_op_end,
	TP_PROTO(const struct ruled_seat *ruled, const char *op, int result),
	TP_ARGS(ruled, op, result),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		__field(u32, holds)
		text_field(op, op)
		__field(int, result)
	),
	TP_fast_assign(
		__entry->object = ruled->seat.runtime->id;
		__entry->seat = ruled->seat.index;
		__entry->holds = ruled->record.holds;
		assign_text(op, op);
		__entry->result = result;
	),
	TP_printk("object=%llu seat=%u holds=%u op=%s result=%d", __entry->object, __entry->seat,
		  __entry->holds, __get_str(op), __entry->result)
);

TRACE_EVENT(syncdemo_step_aside,
	TP_PROTO(const struct ruled_seat *ruled, const char *op, u64 aside_ns),
	TP_ARGS(ruled, op, aside_ns),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		text_field(op, op)
		__field(u64, aside_ns)
	),
	TP_fast_assign(
		__entry->object = ruled->seat.runtime->id;
		__entry->seat = ruled->seat.index;
		assign_text(op, op);
		__entry->aside_ns = aside_ns;
	),
	TP_printk("object=%llu seat=%u op=%s aside_ns=%llu", __entry->object, __entry->seat,
		  __get_str(op), __entry->aside_ns)
);

TRACE_EVENT(syncdemo_gate,
	TP_PROTO(const struct ruled_seat *ruled, u32 holder, u32 holder_tid),
	TP_ARGS(ruled, holder, holder_tid),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		__field(u32, holder)
		__field(u32, holder_tid)
	),
	TP_fast_assign(
		__entry->object = ruled->seat.runtime->id;
		__entry->seat = ruled->seat.index;
		__entry->holder = holder;
		__entry->holder_tid = holder_tid;
	),
	TP_printk("object=%llu seat=%u holder=%u holder_tid=%u", __entry->object, __entry->seat,
		  __entry->holder, __entry->holder_tid)
);

TRACE_EVENT(syncdemo_leave,
	TP_PROTO(const struct ruled_seat *ruled),
	TP_ARGS(ruled),
	TP_STRUCT__entry(
		__field(u64, object)
		__field(u32, seat)
		__field(u32, holds)
	),
	TP_fast_assign(
		__entry->object = ruled->seat.runtime->id;
		__entry->seat = ruled->seat.index;
		__entry->holds = ruled->record.holds;
	),
	TP_printk("object=%llu seat=%u holds=%u", __entry->object, __entry->seat, __entry->holds)
);

#endif /* SYNCDEMO_TRACEPOINTS_H */

#undef TRACE_INCLUDE_PATH
#define TRACE_INCLUDE_PATH .
#define TRACE_INCLUDE_FILE tracepoints
/* clang-format on */
#include <trace/define_trace.h>
