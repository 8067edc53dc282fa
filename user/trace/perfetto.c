// SPDX-License-Identifier: GPL-2.0
/*
 * A trace as Trace Event JSON. An object is shown as a process and a seat as a
 * thread, since slices of one track must nest: those of a seat do, while one
 * real thread can wait in many seats at once.
 */
#include <inttypes.h>
#include <stdlib.h>
#include <syncdemo.h>

#include "containers.h"
#include "trace.h"

/* Frees @text, and gives it as a JSON string, to free(). */
static char *quote(char *text)
{
	struct json_object *string = json_new_text(text);
	char *quoted = xasprintf("%s", json_object_to_json_string(string));

	json_object_put(string);
	free(text);
	return quoted;
}

/* Thread ids must differ between processes too. */
static u64 track_of(const struct span *span)
{
	return (span->object + 1ULL) * SYNCDEMO_MAX_SEATS + span->seat;
}

static void put_name(FILE *out, const char *what, u32 object, u64 track, char *name)
{
	char *quoted = quote(name);

	fprintf(out, "{\"ph\":\"M\",\"name\":\"%s\",\"pid\":%" PRIu32 ",\"tid\":%" PRIu64 ",", what,
		object + 1, track);
	fprintf(out, "\"args\":{\"name\":%s}}", quoted);
	free(quoted);
}

static void put_track_name(FILE *out, const struct trace *trace, const struct span *span)
{
	char *thread = trace_thread_title(&trace->threads[span->thread]);

	fputs(",\n", out);
	put_name(out, "thread_name", span->object, track_of(span),
		 xasprintf("seat %" PRIu32 ": %s", span->seat, thread));
	free(thread);
}

/* A million events are too many to build as json-c objects, so it only quotes. */
static void put_slice(FILE *out, const struct span *span, char *const ops[], char *const threads[])
{
	static const char *const names[SPAN_STATES] = {
		[SPAN_HELD] = "hold",
		[SPAN_WAITED] = "wait",
		[SPAN_GAVE_UP] = "abandoned wait",
		[SPAN_STILL_WAITING] = "unfinished wait",
		[SPAN_ASIDE] = "stepping aside",
	};

	fprintf(out, ",\n{\"ph\":\"X\",\"name\":\"%s\",\"pid\":%" PRIu32 ",\"tid\":%" PRIu64,
		names[span->state], span->object + 1, track_of(span));
	fprintf(out, ",\"ts\":%" PRIu64 ".%03" PRIu64 ",\"dur\":%" PRIu64 ".%03" PRIu64,
		span->start_ns / 1000, span->start_ns % 1000, span->length_ns / 1000,
		span->length_ns % 1000);
	fprintf(out, ",\"args\":{\"op\":%s,\"thread\":%s", ops[span->op], threads[span->thread]);
	if (span->cause != NOBODY)
		fprintf(out, ",\"waited_for\":%s", threads[span->cause]);
	fputs("}}", out);
}

static void put_spans(FILE *out, const struct trace *trace)
{
	char **threads = xcalloc(trace->thread_count, sizeof(*threads));
	char *ops[TRACE_MAX_OPS] = {};
	struct map named_tracks = {};

	for (size_t i = 0; i < trace->thread_count; i++)
		threads[i] = quote(trace_thread_title(&trace->threads[i]));
	for (size_t i = 0; i < trace->op_count; i++)
		ops[i] = quote(xasprintf("%s", trace->ops[i]));

	for (size_t i = 0; i < trace->span_count; i++) {
		const struct span *span = &trace->spans[i];
		bool *named = map_get(&named_tracks, track_of(span), sizeof(*named));

		if (!*named)
			put_track_name(out, trace, span);
		*named = true;
		put_slice(out, span, ops, threads);
	}

	map_free(&named_tracks);
	for (size_t i = 0; i < trace->op_count; i++)
		free(ops[i]);
	for (size_t i = 0; i < trace->thread_count; i++)
		free(threads[i]);
	free(threads);
}

void trace_write_perfetto(const struct trace *trace, FILE *out)
{
	fputs("{\"traceEvents\":[\n", out);
	for (u32 i = 0; i < trace->object_count; i++) {
		fputs(i ? ",\n" : "", out);
		put_name(out, "process_name", i, 0, trace_object_title(&trace->objects[i]));
		if (trace->objects[i].mapped)
			fprintf(out,
				",\n{\"ph\":\"M\",\"name\":\"process_labels\",\"pid\":%" PRIu32
				",\"args\":{\"labels\":\"mapped: holds are not seen\"}}",
				i + 1);
	}
	put_spans(out, trace);
	fprintf(out, "\n],\"displayTimeUnit\":\"ns\",\"otherData\":{\"schema\":%d,", JSON_SCHEMA);
	fprintf(out, "\"lost_events\":%" PRIu64 "}}\n", trace->lost_events);
}
