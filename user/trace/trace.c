// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <stdlib.h>

#include "containers.h"
#include "trace.h"

u32 trace_add_object(struct trace *trace, u64 id, const char *kind, const char *algorithm,
		     const char *label)
{
	*APPEND(trace->objects, trace->object_count) = (struct trace_object){
		.id = id,
		.kind = valid_utf8(kind),
		.algorithm = valid_utf8(algorithm),
		.label = valid_utf8(label),
	};
	return trace->object_count - 1;
}

u32 trace_add_thread(struct trace *trace, u32 pid, u32 tid, const char *name)
{
	*APPEND(trace->threads, trace->thread_count) =
		(struct trace_thread){ .pid = pid, .tid = tid, .name = valid_utf8(name) };
	return trace->thread_count - 1;
}

u32 trace_find_op(struct trace *trace, const char *name)
{
	for (u32 i = 0; i < trace->op_count; i++)
		if (!strcmp(trace->ops[i], name))
			return i;
	if (trace->op_count == TRACE_MAX_OPS)
		fail("a trace can have at most %d kinds of operation", TRACE_MAX_OPS);
	trace->ops[trace->op_count] = xasprintf("%s", name);
	return trace->op_count++;
}

void trace_add_span(struct trace *trace, const struct span *span)
{
	*APPEND(trace->spans, trace->span_count) = *span;
}

/* Of two that start together, the outer comes first. */
static int compare_spans(const void *a, const void *b)
{
	const struct span *left = a, *right = b;

	if (left->start_ns != right->start_ns)
		return left->start_ns < right->start_ns ? -1 : 1;
	if (left->length_ns != right->length_ns)
		return left->length_ns > right->length_ns ? -1 : 1;
	return (left->state == SPAN_ASIDE) - (right->state == SPAN_ASIDE);
}

void trace_sort(struct trace *trace)
{
	if (trace->span_count)
		qsort(trace->spans, trace->span_count, sizeof(*trace->spans), compare_spans);
}

void trace_free(struct trace *trace)
{
	for (size_t i = 0; i < trace->object_count; i++) {
		free(trace->objects[i].kind);
		free(trace->objects[i].algorithm);
		free(trace->objects[i].label);
	}
	for (size_t i = 0; i < trace->thread_count; i++)
		free(trace->threads[i].name);
	for (size_t i = 0; i < trace->op_count; i++)
		free(trace->ops[i]);
	free(trace->objects);
	free(trace->threads);
	free(trace->spans);
	free(trace->traced);
	*trace = (struct trace){};
}

char *trace_object_title(const struct trace_object *object)
{
	if (!*object->label || !strcmp(object->label, object->algorithm))
		return xasprintf("%s #%" PRIu64, object->algorithm, object->id);
	return xasprintf("%s (%s #%" PRIu64 ")", object->label, object->algorithm, object->id);
}

char *trace_thread_title(const struct trace_thread *thread)
{
	return xasprintf("%s (%" PRIu32 ")", thread->name, thread->tid);
}
