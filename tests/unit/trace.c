// SPDX-License-Identifier: GPL-2.0
/*
 * Orders of events that a real kernel gives only by chance, and the stored form.
 */
#include <stdlib.h>

#include "trace/follow.h"

static struct trace trace;
static struct follower follower;
static unsigned int tests, failures;

static void check(bool ok, const char *name)
{
	printf("%s %u - %s\n", ok ? "ok" : "not ok", ++tests, name);
	failures += !ok;
}

/* Seat i is used by thread i. */
static void emit(u64 time, enum event_type type, u32 seat, const char *op, u32 holds, int result)
{
	static u64 began[2];

	if (type == EVENT_CONTENTION_BEGIN)
		began[seat] = time;
	follow_event(&follower, &(struct event){ .type = type,
						 .time_ns = time,
						 .tid = seat,
						 .seat = seat,
						 .holds = holds,
						 .result = result,
						 .waited_ns = time - began[seat],
						 .op = op,
						 .kind = "lock",
						 .algorithm = "",
						 .label = "" });
}

static void begin_trace(void)
{
	trace_free(&trace);
	follower = (struct follower){ .trace = &trace };
}

/* Seat 0 holds from time 1, and seat 1 waits from time 3. */
static void begin_scene(void)
{
	begin_trace();
	emit(0, EVENT_OP_BEGIN, 0, "acquire", 0, 0);
	emit(1, EVENT_OP_END, 0, "acquire", 1, 0);
	emit(2, EVENT_OP_BEGIN, 1, "acquire", 0, 0);
	emit(3, EVENT_CONTENTION_BEGIN, 1, "acquire", 0, 0);
}

static void end_scene(int result)
{
	emit(20, EVENT_CONTENTION_END, 1, "acquire", 1, result);
	follow_finish(&follower);
}

static bool span_is(size_t i, enum span_state state, u64 start, u64 end, u32 cause)
{
	return i < trace.span_count && trace.spans[i].state == state &&
	       trace.spans[i].start_ns == start && trace.spans[i].length_ns == end - start &&
	       trace.spans[i].cause == cause;
}

static void test_scenes(void)
{
	begin_scene();
	emit(10, EVENT_OP_BEGIN, 0, "release", 1, 0);
	emit(20, EVENT_CONTENTION_END, 1, "acquire", 1, 0);
	emit(30, EVENT_OP_END, 0, "release", 0, 0);
	follow_finish(&follower);
	check(span_is(0, SPAN_HELD, 1, 10, NOBODY) && span_is(1, SPAN_WAITED, 3, 20, 0),
	      "a release may end after the next holder is in");

	begin_scene();
	emit(10, EVENT_OP_BEGIN, 0, "wait", 1, 0);
	emit(11, EVENT_CONTENTION_BEGIN, 0, "wait", 0, 0);
	end_scene(0);
	check(span_is(0, SPAN_HELD, 1, 10, NOBODY) &&
		      span_is(2, SPAN_STILL_WAITING, 11, 20, NOBODY),
	      "waiting on a condition ends the hold");

	begin_scene();
	follow_exit(&follower, 0, 12);
	end_scene(-EOWNERDEAD);
	check(span_is(0, SPAN_HELD, 1, 12, NOBODY) && span_is(1, SPAN_WAITED, 3, 20, 0),
	      "a dead holder's hold ends with it");

	begin_scene();
	end_scene(-ETIMEDOUT);
	check(span_is(1, SPAN_GAVE_UP, 3, 20, 0), "a wait that times out is abandoned");

	begin_scene();
	follow_gap(&follower);
	end_scene(0);
	check(trace.span_count == 1 && span_is(0, SPAN_WAITED, 3, 20, NOBODY),
	      "no hold reaches across lost events, but the module's measure of a wait does");
}

static void test_asides_and_gates(void)
{
	struct event aside = { .type = EVENT_STEP_ASIDE,
			       .time_ns = 10,
			       .tid = 1,
			       .seat = 1,
			       .aside_ns = 7,
			       .op = "acquire",
			       .kind = "" };
	struct event gate = { .type = EVENT_GATE,
			      .time_ns = 1,
			      .tid = 1,
			      .seat = 1,
			      .holder_tid = 9,
			      .op = "",
			      .kind = "" };

	begin_trace();
	emit(0, EVENT_OP_BEGIN, 1, "acquire", 0, 0);
	follow_event(&follower, &aside);
	emit(11, EVENT_CONTENTION_BEGIN, 1, "acquire", 0, 0);
	end_scene(0);
	check(span_is(0, SPAN_ASIDE, 3, 10, NOBODY) && span_is(1, SPAN_WAITED, 11, 20, NOBODY),
	      "stepping aside is a span of its own, before the wait");

	begin_trace();
	follow_rename(&follower, 9, 9, "silent");
	emit(0, EVENT_OP_BEGIN, 1, "acquire", 0, 0);
	follow_event(&follower, &gate);
	emit(3, EVENT_CONTENTION_BEGIN, 1, "acquire", 0, 0);
	emit(10, EVENT_OP_BEGIN, 0, "release", 0, 0);
	emit(20, EVENT_CONTENTION_END, 1, "acquire", 0, 0);
	emit(21, EVENT_OP_END, 1, "acquire", 0, 0);
	follow_finish(&follower);
	check(trace.objects[0].mapped && trace.span_count == 1 &&
		      trace.threads[trace.spans[0].cause].tid == 9,
	      "a mapped lock has no holds, and its wait goes to the thread in the gate");
}

static u64 of_any_size(unsigned int most_bits)
{
	u64 bits = (u64)random() << 31 | random();

	return bits & ((1ULL << random() % most_bits) - 1);
}

static void test_round_trip(void)
{
	struct json_object *stored;
	struct trace loaded = {};

	begin_scene();
	end_scene(0);
	trace.traced = xasprintf("test");
	trace.knows_asides = true;
	trace.duration_ns = 1ULL << 52;
	srandom(1);
	for (int i = 0; i < 10000; i++) {
		enum span_state state = random() % SPAN_STATES;

		trace_add_span(&trace,
			       &(struct span){ .start_ns = of_any_size(52),
					       .length_ns = of_any_size(52),
					       .seat = of_any_size(11),
					       .thread = i % 2,
					       .cause = state == SPAN_HELD || state == SPAN_ASIDE ?
								NOBODY :
								random() % 2,
					       .state = state });
	}
	trace_sort(&trace);
	stored = trace_stored_json(&trace);
	trace_load(&loaded, stored, "memory");
	check(loaded.span_count == trace.span_count &&
		      !memcmp(loaded.spans, trace.spans, trace.span_count * sizeof(struct span)),
	      "random spans come back from the stored form as they were");
	json_object_put(stored);
	trace_free(&loaded);
}

int main(void)
{
	test_scenes();
	test_asides_and_gates();
	test_round_trip();
	printf("1..%u\n", tests);
	return failures != 0;
}
