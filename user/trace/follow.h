/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Turns events, in order of time, into the spans of a trace.
 */
#ifndef SYNCDEMO_FOLLOW_H
#define SYNCDEMO_FOLLOW_H

#include "containers.h"
#include "trace.h"

enum event_type {
	EVENT_OP_BEGIN,
	EVENT_CONTENTION_BEGIN,
	EVENT_CONTENTION_END,
	EVENT_OP_END,
	EVENT_LEAVE,
	EVENT_FIRST_OPTIONAL, /* an older module lacks the rest */
	EVENT_STEP_ASIDE = EVENT_FIRST_OPTIONAL,
	EVENT_GATE,
	EVENT_TYPES
};

/* A tracepoint's fields; those that it lacks are zero or empty. */
struct event {
	enum event_type type;
	u64 time_ns;
	u32 pid, tid;
	u64 object;
	u32 seat, holds;
	int result;
	u64 waited_ns, aside_ns;
	u32 holder; /* the seat in a gate */
	u32 holder_tid; /* 0 if it has none in our PID namespace */
	const char *op, *kind, *algorithm;
	const char *label; /* with octal escapes */
};

/* Set trace, and zero the rest. */
struct follower {
	struct trace *trace;
	u64 first_ns;
	struct map tasks; /* by thread id */
	struct map exits; /* times, by the trace's index of threads */
	struct map objects; /* by object id */
};

/* follow.c */
void follow_event(struct follower *follower, const struct event *event);
/* Events are missing from here. */
void follow_gap(struct follower *follower);
/* Completes the trace, and frees the rest. */
void follow_finish(struct follower *follower);

/* follow-threads.c */
void follow_fork(struct follower *follower, u32 pid, u32 tid, u32 parent_tid);
void follow_exit(struct follower *follower, u32 tid, u64 time_ns);
void follow_rename(struct follower *follower, u32 pid, u32 tid, const char *name);
/* The trace's index of the thread that @event counts for. */
u32 follow_thread(struct follower *follower, const struct event *event);
/* The same for a thread that has no event here, or NOBODY if it is not traced. */
u32 follow_other_thread(struct follower *follower, u32 tid);

#endif /* SYNCDEMO_FOLLOW_H */
