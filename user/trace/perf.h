/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Recording a trace with perf.
 */
#ifndef SYNCDEMO_PERF_H
#define SYNCDEMO_PERF_H

#include "follow.h"

struct recording {
	char *const *command;
	bool all_processes;
	bool stdout_to_stderr; /* the command's, to keep ours for one document */
	unsigned int buffer_kib; /* for each CPU; 0 for the default */
};

/* perf.c. Gives the command's exit status as a shell would. */
int trace_record(struct trace *trace, const struct recording *recording);

/* layouts.c. Where the running kernel puts the fields of our tracepoints. */
enum field {
	FIELD_COMMON_PID,
	FIELD_OBJECT,
	FIELD_SEAT,
	FIELD_HOLDS,
	FIELD_RESULT,
	FIELD_WAITED_NS,
	FIELD_ASIDE_NS,
	FIELD_HOLDER,
	FIELD_HOLDER_TID,
	FIELD_OP,
	FIELD_KIND,
	FIELD_ALGORITHM,
	FIELD_LABEL,
	FIELDS
};

struct layouts {
	unsigned int ids[EVENT_TYPES]; /* 0 for one that the module lacks */
	unsigned int offsets[EVENT_TYPES][FIELDS]; /* 0 for a field that it lacks */
};

extern const char *const tracepoint_names[EVENT_TYPES];

void read_layouts(struct layouts *layouts);
/* Gives false if @bytes is not one of our tracepoints. The texts point into it. Set @event->tid first. */
bool decode_event(const struct layouts *layouts, const char *bytes, size_t size,
		  struct event *event);

/* perf-data.c */
void read_perf_data(struct trace *trace, int fd, const struct layouts *layouts);

#endif /* SYNCDEMO_PERF_H */
