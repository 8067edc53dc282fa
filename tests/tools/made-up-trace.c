// SPDX-License-Identifier: GPL-2.0
/*
 * Prints a stored trace of about EVENTS events, with no need of a kernel: seats
 * 0 to 2 pass a lock round in a convoy, while seat 3 waits from first to last.
 * With "lull", there is no seat 3, each steps aside first, and half way through
 * nothing happens for a second.
 */
#include <stdlib.h>

#include "trace/follow.h"

#define TAKERS 3

static struct follower follower;
static const char *label;
static bool lull;

static void emit(enum event_type type, u32 seat, const char *op, u32 holds, u64 pause_ns)
{
	static u64 now, waiting_since[TAKERS + 1];

	now += pause_ns;
	if (type == EVENT_CONTENTION_BEGIN)
		waiting_since[seat] = now;
	follow_event(&follower, &(struct event){ .type = type,
						 .time_ns = now,
						 .tid = 100 + seat,
						 .seat = seat,
						 .holds = holds,
						 .waited_ns = now - waiting_since[seat],
						 .aside_ns = pause_ns,
						 .op = op,
						 .kind = "lock",
						 .algorithm = "made-up",
						 .label = label });
}

static void queue_up(u32 seat)
{
	emit(EVENT_OP_BEGIN, seat, "acquire", 0, 10);
	if (lull)
		emit(EVENT_STEP_ASIDE, seat, "acquire", 0, 5000);
	emit(EVENT_CONTENTION_BEGIN, seat, "acquire", 0, 10);
}

static void take_turn(u32 seat)
{
	emit(EVENT_CONTENTION_END, seat, "acquire", 1, 10);
	emit(EVENT_OP_END, seat, "acquire", 1, 10);
	emit(EVENT_OP_BEGIN, seat, "release", 1, 10000);
	emit(EVENT_OP_END, seat, "release", 0, 10);
}

static void play_convoy(u64 events)
{
	for (u32 seat = 0; seat <= TAKERS; seat++)
		queue_up(seat);
	for (u32 seat = 0; follower.trace->events < events; seat = (seat + 1) % TAKERS) {
		take_turn(seat);
		queue_up(seat);
	}
}

static void play_lull(u64 turns)
{
	for (u64 turn = 0; turn < turns; turn++) {
		if (turn == turns / 2)
			emit(EVENT_LEAVE, 0, "", 0, 1000000000);
		queue_up(turn % TAKERS);
		take_turn(turn % TAKERS);
	}
}

int main(int argc, char *argv[])
{
	struct trace trace = { .traced = "made-up-trace" };
	u64 events;

	if (argc != 3 && argc != 4)
		fail("usage: made-up-trace EVENTS LABEL [lull]");
	events = parse_number("EVENTS", argv[1], 1, UINT32_MAX);
	label = argv[2];
	lull = argc == 4;
	trace.knows_asides = lull;
	follower.trace = &trace;
	for (u32 seat = 0; seat <= TAKERS; seat++)
		follow_rename(&follower, 0, 100 + seat, label);
	if (lull)
		play_lull(events / 7);
	else
		play_convoy(events);
	follow_finish(&follower);
	json_print_document(trace_stored_json(&trace));
	return finish_output(EXIT_OK);
}
