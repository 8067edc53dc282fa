/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A trace: who held what and who waited, as spans of time.
 *
 *	perf.c -> perf-data.c -> follow.c -> struct trace -> summary.c, perfetto.c
 *	                                     <-> stored.c
 */
#ifndef SYNCDEMO_TRACE_H
#define SYNCDEMO_TRACE_H

#include "common/output.h"

#define TRACE_MAX_OPS 64
#define NOBODY UINT32_MAX

/* Stored traces hold these numbers. */
enum span_state {
	SPAN_HELD,
	SPAN_WAITED,
	SPAN_GAVE_UP,
	SPAN_STILL_WAITING, /* when the trace ended */
	SPAN_STORED_STATES,
	SPAN_ASIDE = SPAN_STORED_STATES, /* before the doorway, and stored apart */
	SPAN_STATES
};

/* Times count from the first event. All but seat are indexes into the trace's arrays. */
struct span {
	u64 start_ns;
	u64 length_ns;
	u32 object;
	u32 seat;
	u32 thread;
	u32 cause; /* the thread that was waited for, or NOBODY */
	u32 op; /* that waited, or that began the hold */
	enum span_state state;
};

struct trace_object {
	u64 id;
	char *kind, *algorithm, *label;
	bool mapped; /* and so its holds cannot be seen */
};

struct trace_thread {
	u32 pid, tid;
	char *name;
};

struct trace {
	char *traced; /* the command line */
	u64 events, lost_events, duration_ns;
	bool knows_asides; /* older modules did not tell of them */
	struct trace_object *objects;
	struct trace_thread *threads;
	struct span *spans; /* by start, once the trace is complete */
	char *ops[TRACE_MAX_OPS];
	size_t object_count, thread_count, span_count, op_count;
};

/* trace.c. These copy their texts, and give the index of the entry. */
u32 trace_add_object(struct trace *trace, u64 id, const char *kind, const char *algorithm,
		     const char *label);
u32 trace_add_thread(struct trace *trace, u32 pid, u32 tid, const char *name);
u32 trace_find_op(struct trace *trace, const char *name);
void trace_add_span(struct trace *trace, const struct span *span);
void trace_sort(struct trace *trace);
void trace_free(struct trace *trace);

/* "accounts (ticket #3)" and "worker (412)", to free(). */
char *trace_object_title(const struct trace_object *object);
char *trace_thread_title(const struct trace_thread *thread);

/* summary.c */
void trace_print_summary(const struct trace *trace);
struct json_object *trace_summary_json(const struct trace *trace);

/* stored.c. Loading fails with the name of @path if @document is damaged. */
struct json_object *trace_stored_json(const struct trace *trace);
bool trace_is_stored(struct json_object *document);
void trace_load(struct trace *trace, struct json_object *document, const char *path);

/* perfetto.c */
void trace_write_perfetto(const struct trace *trace, FILE *out);

#endif /* SYNCDEMO_TRACE_H */
