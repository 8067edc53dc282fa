// SPDX-License-Identifier: GPL-2.0
/*
 * A stored trace is the JSON summary with the spans added as one string, which
 * takes about a dozen bytes a span. docs/tracing.md has the format, and
 * user/report/spans.js is its other reader.
 */
#include <limits.h>
#include <stdlib.h>
#include <syncdemo.h>

#include "trace.h"

#define DIGIT_BITS 5
#define MORE (1U << DIGIT_BITS)
#define FIRST_DIGIT '0' /* and the 63 characters after it */

/* JavaScript counts exactly up to here: 104 days, in nanoseconds. */
#define LARGEST ((1ULL << 53) - 1)

static void put_number(FILE *out, u64 number)
{
	for (; number >= MORE; number >>= DIGIT_BITS)
		putc_unlocked((int)(FIRST_DIGIT + MORE + number % MORE), out);
	putc_unlocked((int)(FIRST_DIGIT + number), out);
}

/* Spans of stepping aside have a string of their own, which older readers pass over. */
static void store_spans(struct json_object *json, const struct trace *trace, bool asides)
{
	u64 previous_start = 0, count = 0;
	char *text;
	size_t length;
	FILE *out = xopen_memstream(&text, &length);

	for (size_t i = 0; i < trace->span_count; i++) {
		const struct span *span = &trace->spans[i];

		if ((span->state == SPAN_ASIDE) != asides)
			continue;
		count++;
		put_number(out, span->start_ns - previous_start);
		put_number(out, span->length_ns);
		put_number(out, span->object);
		put_number(out, span->seat);
		put_number(out, span->thread);
		put_number(out, span->cause == NOBODY ? 0 : span->cause + 1);
		put_number(out, span->op * SPAN_STORED_STATES + (asides ? 0 : span->state));
		previous_start = span->start_ns;
	}
	if (fclose(out) || length > INT_MAX / 2)
		fail("the trace is too large to store; trace a shorter run");
	json_set_int(json, "count", (int64_t)count);
	json_object_object_add(json, "spans", json_object_new_string_len(text, (int)length));
	free(text);
}

struct json_object *trace_stored_json(const struct trace *trace)
{
	struct json_object *document = trace_summary_json(trace);
	struct json_object *timeline = json_set_object(document, "timeline");
	struct json_object *ops = json_set_array(timeline, "ops");

	for (size_t i = 0; i < trace->op_count; i++)
		json_object_array_add(ops, json_new_text(trace->ops[i]));
	store_spans(timeline, trace, false);
	if (trace->knows_asides)
		store_spans(json_set_object(timeline, "asides"), trace, true);
	return document;
}

bool trace_is_stored(struct json_object *document)
{
	return json_object_object_get_ex(document, "timeline", NULL);
}

struct loader {
	struct trace *trace;
	const char *path;
	const char *digits; /* the next ones */
};

static _Noreturn void fail_damaged(const struct loader *loader, const char *key)
{
	fail("%s is a damaged trace: \"%s\" is missing or wrong; record it again", loader->path,
	     key);
}

static struct json_object *get(const struct loader *loader, struct json_object *from,
			       const char *key, enum json_type type)
{
	struct json_object *value = json_object_object_get(from, key);

	if (!json_object_is_type(value, type))
		fail_damaged(loader, key);
	return value;
}

static const char *get_text(const struct loader *loader, struct json_object *from, const char *key)
{
	return json_object_get_string(get(loader, from, key, json_type_string));
}

static u64 get_count(const struct loader *loader, struct json_object *from, const char *key)
{
	u64 count = json_object_get_int64(get(loader, from, key, json_type_int));

	if (count > LARGEST)
		fail_damaged(loader, key);
	return count;
}

static u64 next_below(struct loader *loader, u64 limit)
{
	u64 number = 0;

	for (unsigned int shift = 0; 1ULL << shift <= LARGEST; shift += DIGIT_BITS) {
		unsigned int digit = (unsigned char)*loader->digits++ - FIRST_DIGIT;

		if (digit >= 2 * MORE)
			break;
		number |= (u64)(digit % MORE) << shift;
		if (number >= limit)
			break;
		if (digit < MORE)
			return number;
	}
	fail_damaged(loader, "spans");
}

static void load_spans(struct loader *loader, struct json_object *json, bool asides)
{
	struct trace *trace = loader->trace;
	struct span span = {};

	loader->digits = get_text(loader, json, "spans");
	for (u64 left = get_count(loader, json, "count"); left; left--) {
		u64 op_and_state;

		span.start_ns += next_below(loader, trace->duration_ns - span.start_ns + 1);
		span.length_ns = next_below(loader, trace->duration_ns - span.start_ns + 1);
		span.object = next_below(loader, trace->object_count);
		span.seat = next_below(loader, SYNCDEMO_MAX_SEATS);
		span.thread = next_below(loader, trace->thread_count);
		span.cause = (u32)next_below(loader, trace->thread_count + 1) - 1;
		op_and_state = next_below(loader, trace->op_count * SPAN_STORED_STATES);
		span.op = op_and_state / SPAN_STORED_STATES;
		span.state = asides ? SPAN_ASIDE : op_and_state % SPAN_STORED_STATES;
		if ((asides || span.state == SPAN_HELD) && span.cause != NOBODY)
			fail_damaged(loader, "spans");
		trace_add_span(trace, &span);
	}
	if (*loader->digits)
		fail_damaged(loader, "count");
}

static void load_names(const struct loader *loader, struct json_object *document,
		       struct json_object *timeline)
{
	struct json_object *objects = get(loader, document, "objects", json_type_array);
	struct json_object *threads = get(loader, document, "threads", json_type_array);
	struct json_object *ops = get(loader, timeline, "ops", json_type_array);

	for (size_t i = 0; i < json_object_array_length(objects); i++) {
		struct json_object *each = json_object_array_get_idx(objects, i);

		trace_add_object(loader->trace, get_count(loader, each, "id"),
				 get_text(loader, each, "kind"),
				 get_text(loader, each, "algorithm"),
				 get_text(loader, each, "label"));
		loader->trace->objects[i].mapped =
			json_object_get_boolean(json_object_object_get(each, "mapped"));
	}
	for (size_t i = 0; i < json_object_array_length(threads); i++) {
		struct json_object *each = json_object_array_get_idx(threads, i);

		trace_add_thread(loader->trace, get_count(loader, each, "pid"),
				 get_count(loader, each, "tid"), get_text(loader, each, "name"));
	}
	for (size_t i = 0; i < json_object_array_length(ops); i++) {
		struct json_object *each = json_object_array_get_idx(ops, i);

		if (i == TRACE_MAX_OPS || !json_object_is_type(each, json_type_string) ||
		    trace_find_op(loader->trace, json_object_get_string(each)) != i)
			fail_damaged(loader, "ops");
	}
}

void trace_load(struct trace *trace, struct json_object *document, const char *path)
{
	struct loader loader = { .trace = trace, .path = path };
	struct json_object *timeline = get(&loader, document, "timeline", json_type_object);

	trace->traced = valid_utf8(get_text(&loader, document, "traced"));
	trace->events = get_count(&loader, document, "events");
	trace->lost_events = get_count(&loader, document, "lost_events");
	trace->duration_ns = get_count(&loader, document, "duration_ns");
	load_names(&loader, document, timeline);
	load_spans(&loader, timeline, false);
	trace->knows_asides = json_object_object_get_ex(timeline, "asides", NULL);
	if (trace->knows_asides) {
		load_spans(&loader, get(&loader, timeline, "asides", json_type_object), true);
		trace_sort(trace);
	}
}
