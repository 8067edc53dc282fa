// SPDX-License-Identifier: GPL-2.0
/*
 * The binary form of our tracepoints. Kernels differ in the fields that they put
 * first, so the offsets come from tracefs.
 */
#include <stdlib.h>
#include <unistd.h>

#include "perf.h"

const char *const tracepoint_names[EVENT_TYPES] = {
	[EVENT_OP_BEGIN] = "syncdemo_op_begin",
	[EVENT_CONTENTION_BEGIN] = "syncdemo_contention_begin",
	[EVENT_CONTENTION_END] = "syncdemo_contention_end",
	[EVENT_OP_END] = "syncdemo_op_end",
	[EVENT_LEAVE] = "syncdemo_leave",
	[EVENT_STEP_ASIDE] = "syncdemo_step_aside",
	[EVENT_GATE] = "syncdemo_gate",
};

static const char *const field_names[FIELDS] = {
	[FIELD_COMMON_PID] = "common_pid",
	[FIELD_OBJECT] = "object",
	[FIELD_SEAT] = "seat",
	[FIELD_HOLDS] = "holds",
	[FIELD_RESULT] = "result",
	[FIELD_WAITED_NS] = "waited_ns",
	[FIELD_ASIDE_NS] = "aside_ns",
	[FIELD_HOLDER] = "holder",
	[FIELD_HOLDER_TID] = "holder_tid",
	[FIELD_OP] = "op",
	[FIELD_KIND] = "kind",
	[FIELD_ALGORITHM] = "algorithm",
	[FIELD_LABEL] = "label",
};

static const char *find_events(void)
{
	static const char *const places[] = { "/sys/kernel/tracing/events",
					      "/sys/kernel/debug/tracing/events" };

	if (access("/sys/module/syncdemo", F_OK))
		fail("the syncdemo module is not loaded; load it, or trace in the guest: scripts/vm -- syncdemo trace ...");
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		if (!access(places[i], F_OK) || errno == EACCES)
			return places[i];
	fail("tracefs is not mounted; run 'mount -t tracefs nodev /sys/kernel/tracing'");
}

/* A field's line is "field:TYPE NAME;<tab>offset:N;..." */
static void read_layout(struct layouts *layouts, enum event_type type, FILE *format)
{
	char line[256], key[32];

	while (fgets(line, sizeof(line), format)) {
		if (!strncmp(line, "ID: ", 4))
			layouts->ids[type] = strtoul(line + 4, NULL, 10);
		for (enum field field = 0; field < FIELDS; field++) {
			int length = snprintf(key, sizeof(key),
					      " %s;\toffset:", field_names[field]);
			const char *found = strstr(line, key);

			if (found)
				layouts->offsets[type][field] = strtoul(found + length, NULL, 10);
		}
	}
}

void read_layouts(struct layouts *layouts)
{
	const char *events = find_events();

	*layouts = (struct layouts){};
	for (enum event_type type = 0; type < EVENT_TYPES; type++) {
		char *path = xasprintf("%s/syncdemo/%s/format", events, tracepoint_names[type]);
		FILE *format = fopen(path, "re");

		if (!format && errno == EACCES)
			fail("no permission to read %s; run as root, or with CAP_PERFMON and read access to tracefs",
			     events);
		if (!format && type < EVENT_FIRST_OPTIONAL)
			fail("cannot read %s: %s; tracing needs a kernel with CONFIG_EVENT_TRACING",
			     path, strerror(errno));
		if (format) {
			read_layout(layouts, type, format);
			fclose(format);
		}
		free(path);
	}
}

struct raw_event {
	const char *bytes;
	size_t size;
	const unsigned int *offsets;
};

static void get_number(const struct raw_event *raw, enum field field, void *to, size_t size)
{
	size_t offset = raw->offsets[field];

	if (offset && offset + size <= raw->size)
		memcpy(to, raw->bytes + offset, size);
}

/* A text's field holds its offset in the low half, and its size in the high half. */
static const char *get_text(const struct raw_event *raw, enum field field)
{
	u32 location = 0, offset, size;

	get_number(raw, field, &location, sizeof(location));
	offset = location & 0xffff;
	size = location >> 16;
	if (!size || offset + size > raw->size || raw->bytes[offset + size - 1])
		return "";
	return raw->bytes + offset;
}

bool decode_event(const struct layouts *layouts, const char *bytes, size_t size,
		  struct event *event)
{
	struct raw_event raw = { .bytes = bytes, .size = size };
	u32 initial_tid = 0;
	uint16_t id;

	if (size < sizeof(id))
		return false;
	memcpy(&id, bytes, sizeof(id));
	for (event->type = 0; layouts->ids[event->type] != id; event->type++)
		if (event->type + 1 == EVENT_TYPES)
			return false;

	raw.offsets = layouts->offsets[event->type];
	get_number(&raw, FIELD_OBJECT, &event->object, sizeof(event->object));
	get_number(&raw, FIELD_SEAT, &event->seat, sizeof(event->seat));
	get_number(&raw, FIELD_HOLDS, &event->holds, sizeof(event->holds));
	get_number(&raw, FIELD_RESULT, &event->result, sizeof(event->result));
	get_number(&raw, FIELD_WAITED_NS, &event->waited_ns, sizeof(event->waited_ns));
	get_number(&raw, FIELD_ASIDE_NS, &event->aside_ns, sizeof(event->aside_ns));
	get_number(&raw, FIELD_HOLDER, &event->holder, sizeof(event->holder));
	/* A tracepoint's thread ids are those of the initial namespace, and perf's are ours. */
	get_number(&raw, FIELD_COMMON_PID, &initial_tid, sizeof(initial_tid));
	if (initial_tid == event->tid)
		get_number(&raw, FIELD_HOLDER_TID, &event->holder_tid, sizeof(event->holder_tid));
	event->op = get_text(&raw, FIELD_OP);
	event->kind = get_text(&raw, FIELD_KIND);
	event->algorithm = get_text(&raw, FIELD_ALGORITHM);
	event->label = get_text(&raw, FIELD_LABEL);
	return true;
}
