// SPDX-License-Identifier: GPL-2.0
/*
 * A step is one access that another thread could notice, with all that follows
 * it and that none could. A word that is only ever used inside the guard is of
 * the second sort, so most guarded sections are a single step.
 */
#include "intern.h"
#include "memory.h"
#include "step.h"

/* A word that has held this many values is taken to grow for ever. */
#define ENDLESS_VALUES 24

/* A step of this many requests is taken to loop for ever. */
#define ENDLESS_REQUESTS 100000

static struct intern memories, buffers;

/* The step in progress. */
static struct {
	u32 changes[MAX_SLOTS]; /* each value XOR its first, so that new slots are 0 */
	u32 loaded; /* which memory that is, unless it is dirty */
	bool dirty;
	struct {
		u32 slot, value;
	} buffer[BUFFER_SIZE + 1]; /* oldest first; one more for the release of a guard */
	size_t buffered;
	bool acted; /* it has begun */
	bool exposed; /* it has made its one access that others could notice */
	bool chosen;
} now;

static void unpack(const struct state *state, unsigned int thread)
{
	const u32 *values;
	size_t length;

	if (now.dirty || now.loaded != state->memory) {
		values = interned(&memories, state->memory, &length);
		memcpy(now.changes, values, length * sizeof(u32));
		memset(now.changes + length, 0, (slot_count - length) * sizeof(u32));
		now.loaded = state->memory;
		now.dirty = false;
	}
	now.buffered = 0;
	if (model.options.tso) {
		values = interned(&buffers, state->parts[model.threads + thread], &length);
		memcpy(now.buffer, values, length * sizeof(u32));
		now.buffered = length / 2;
	}
}

static void pack(struct state *state, unsigned int thread)
{
	if (now.dirty) {
		size_t length = slot_count;

		while (length && !now.changes[length - 1])
			length--;
		state->memory = intern(&memories, now.changes, length);
		now.loaded = state->memory;
		now.dirty = false;
	}
	if (model.options.tso)
		state->parts[model.threads + thread] = intern(&buffers, &now.buffer->slot,
							      2 * now.buffered);
}

static u32 read_memory(u32 slot)
{
	return now.changes[slot] ^ slots[slot].initial;
}

static u32 read_own_view(u32 slot)
{
	for (size_t i = now.buffered; i--;)
		if (now.buffer[i].slot == slot)
			return now.buffer[i].value;
	return read_memory(slot);
}

static void write_memory(struct step *step, u32 slot, u32 value)
{
	u64 bit = 1ULL << (value % 64);

	now.dirty |= value != read_memory(slot);
	now.changes[slot] = value ^ slots[slot].initial;
	if (!(slots[slot].seen & bit)) {
		slots[slot].seen |= bit;
		slots[slot].grows = __builtin_popcountll(slots[slot].seen) >= ENDLESS_VALUES;
		step->endless |= slots[slot].grows;
	}
}

static bool is_access(enum action action)
{
	return action <= DO_CAS;
}

static bool is_private(const struct point *point)
{
	return point->progress.guarded && !slots[point->slot].exposed;
}

/* Must the step that is under way end before this request? */
static bool needs_own_step(const struct point *point)
{
	enum action action = point->request.action;

	if (action == DO_CHOOSE || action == DO_WAIT)
		return point->request.operand > 1 && now.chosen;
	if (action == DO_FENCE)
		return now.buffered;
	if (!is_access(action) || !point->progress.guarded)
		return action <= DO_WORK;
	if (action > DO_STORE && now.buffered)
		return true;
	return !is_private(point) && now.exposed;
}

/* The timing assumption: a delay outlasts any store that a rival is about to make. */
static bool rival_about_to_store(const struct state *state, unsigned int thread)
{
	for (unsigned int i = 0; i < model.threads; i++) {
		const struct point *rival = &points[state->parts[i]];

		if (i != thread && rival->progress.phase == TRYING &&
		    rival->request.action == DO_STORE)
			return true;
		if (model.options.tso && state->parts[model.threads + i])
			return true;
	}
	return false;
}

static bool is_possible(const struct state *state, const struct point *point)
{
	switch (point->request.action) {
	case DO_STORE:
		return now.buffered < BUFFER_SIZE || is_private(point);
	case DO_ENTER:
		return !now.buffered && !read_memory(point->slot);
	case DO_EXCHANGE:
	case DO_ADD:
	case DO_CAS:
	case DO_FENCE:
		return !now.buffered;
	case DO_DELAY:
		return !rival_about_to_store(state, point->progress.thread);
	default:
		return true;
	}
}

/* Learns how a word is used. Gives what is wrong with that, or NULL. */
static const char *classify(struct step *step, const struct point *point)
{
	struct slot *slot = &slots[point->slot];
	enum action action = point->request.action;

	if (action == DO_RECALL || action == DO_REMEMBER) {
		slot->owner = slot->owner ?: point->progress.thread + 1U;
		if (slot->owner != point->progress.thread + 1U)
			return "uses recall() or remember() on another seat's word; use load() and store()";
	} else if (is_access(action)) {
		slot->accessed = true;
		slot->merged |= is_private(point);
		if (!point->progress.guarded && !slot->exposed) {
			slot->exposed = true;
			step->stale |= slot->merged;
		}
		now.exposed |= !is_private(point);
	} else {
		return NULL;
	}
	if (slot->owner && slot->accessed)
		return "uses one word both as private and as shared; use load() and store() throughout";
	return NULL;
}

static void write_in_order(struct step *step, struct deed *deed, bool through_buffer)
{
	deed->buffered = through_buffer;
	if (!through_buffer) {
		write_memory(step, deed->slot, deed->after);
		return;
	}
	now.buffer[now.buffered].slot = deed->slot;
	now.buffer[now.buffered++].value = deed->after;
}

static void perform(struct step *step, struct deed *deed)
{
	const struct request *request = &deed->point->request;
	bool through_buffer = false;

	deed->before = request->w ? read_own_view(deed->slot) : 0;
	deed->after = deed->before;
	switch (request->action) {
	case DO_LOAD:
	case DO_RECALL:
	case DO_GET_NOTE:
		deed->answer = deed->before;
		return;
	case DO_STORE:
		through_buffer = model.options.tso && !is_private(deed->point);
		deed->after = request->operand;
		break;
	case DO_REMEMBER:
	case DO_SET_NOTE:
		deed->after = request->operand;
		break;
	case DO_EXCHANGE:
		deed->answer = deed->before;
		deed->after = request->operand;
		break;
	case DO_ADD:
		deed->answer = deed->before;
		deed->after = (deed->before + request->operand) & request->extra;
		break;
	case DO_CAS:
		deed->answer = deed->before == request->extra;
		deed->after = deed->answer ? request->operand : deed->before;
		break;
	case DO_ENTER:
		deed->after = true;
		break;
	case DO_LEAVE:
		through_buffer = now.buffered;
		deed->after = false;
		break;
	case DO_CHOOSE:
	case DO_WAIT:
		if (request->operand > 1) {
			now.chosen = true;
			step->choices = request->operand;
			deed->answer = step->choice;
		}
		return;
	default:
		return;
	}
	write_in_order(step, deed, through_buffer);
}

static bool run_thread(struct state *state, struct step *step)
{
	u32 *at = &state->parts[step->actor];

	for (unsigned int requests = 0; points[*at].request.action < DO_END; requests++) {
		struct deed deed = { .point = &points[*at], .slot = points[*at].slot };
		const char *misuse;
		struct link link;

		if (now.acted && needs_own_step(deed.point))
			break;
		if (!is_possible(state, deed.point))
			break;
		now.acted = true;

		misuse = classify(step, deed.point);
		if (requests == ENDLESS_REQUESTS)
			misuse = "loops for ever on words that no other thread can change";
		if (misuse) {
			*at = failed_point(*at, misuse);
			break;
		}
		perform(step, &deed);
		if (step->witness)
			step->witness(step, &deed);
		link = step->witness ? run_from(*at, deed.answer) : follow(*at, deed.answer);
		*at = link.to;
		step->events |= link.events;
	}
	return now.acted;
}

static bool drain_oldest(struct step *step)
{
	struct deed deed = { .slot = now.buffer->slot, .after = now.buffer->value };

	if (!now.buffered)
		return false;
	deed.before = read_memory(deed.slot);
	write_memory(step, deed.slot, deed.after);
	memmove(now.buffer, now.buffer + 1, --now.buffered * sizeof(*now.buffer));
	if (step->witness)
		step->witness(step, &deed);
	return true;
}

bool take_step(struct state *state, struct step *step)
{
	unsigned int thread = step->actor % model.threads;

	unpack(state, thread);
	now.acted = false;
	now.exposed = false;
	now.chosen = false;
	step->choices = 1;
	step->events = 0;
	if (!(thread == step->actor ? run_thread(state, step) : drain_oldest(step)))
		return false;
	pack(state, thread);
	return true;
}

/* Each thread runs up to its first step. The empty memory and buffer get number 0. */
void first_state(struct state *state,
		 void (*witness)(const struct step *step, const struct deed *deed))
{
	memset(now.changes, 0, sizeof(now.changes));
	now.dirty = true;
	*state = (struct state){ .memory = intern(&memories, now.changes, 0) };
	intern(&buffers, now.changes, 0);
	for (unsigned int thread = 0; thread < model.threads; thread++)
		state->parts[thread] = first_point(thread);
	for (unsigned int thread = 0; thread < model.threads; thread++) {
		unpack(state, thread);
		now.acted = true;
		now.chosen = true;
		run_thread(state, &(struct step){ .actor = thread, .witness = witness });
		pack(state, thread);
	}
}

u32 value_in(const struct state *state, u32 slot)
{
	size_t length;
	const u32 *changes = interned(&memories, state->memory, &length);

	return (slot < length ? changes[slot] : 0) ^ slots[slot].initial;
}

size_t steps_bytes(void)
{
	return intern_bytes(&memories) + intern_bytes(&buffers);
}

void steps_clear(void)
{
	intern_clear(&memories);
	intern_clear(&buffers);
}
