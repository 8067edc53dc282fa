// SPDX-License-Identifier: GPL-2.0
/*
 * A step is one access that another thread could notice, with all that follows
 * it and that none could. A word that is only ever used inside the guard is of
 * the second sort, so most guarded sections are a single step. In a large search, loads
 * of words that no other thread writes go with the access that follows them.
 *
 * Which words those are is learned on the way. If that was wrong, the first access
 * that shows it can still be reached, and the search then begins again.
 */
#include "slots.h"
#include "step.h"

/* A step of this many requests is taken to loop for ever. */
#define ENDLESS_REQUESTS 100000

/* So many lone loads at most go with the next access, so that a loop of them is seen. */
#define MAX_LONE_LOADS 16

u32 step_revisions;

static struct values unshared;
static struct memory_state first_memory;

/* The step in progress. */
static struct {
	bool acted; /* it has begun */
	bool exposed; /* it has made its one access that others could notice */
	bool chosen;
	unsigned int lone_loads; /* that it may still make, if it has done nothing else */
} now;

static bool goes_to_memory(enum action action)
{
	return action <= DO_ENTER || action == DO_FENCE || action == DO_LEAVE;
}

static bool is_unseen(const struct point *point)
{
	return point->status.guarded && !slots[point->slot].exposed && model.memory->merges;
}

static struct access access_at(const struct point *point)
{
	static const enum access_kind kinds[DO_FAIL] = {
		[DO_LOAD] = ACCESS_LOAD,	 [DO_STORE] = ACCESS_STORE,
		[DO_EXCHANGE] = ACCESS_EXCHANGE, [DO_ADD] = ACCESS_ADD,
		[DO_CAS] = ACCESS_CAS,		 [DO_ENTER] = ACCESS_ENTER,
		[DO_FENCE] = ACCESS_FENCE,	 [DO_LEAVE] = ACCESS_LEAVE,
	};
	const struct request *request = &point->request;
	u32 kept = model.arithmetic == ARITHMETIC_FOLDED && request->w ?
			   ~slots[point->slot].folded_bits :
			   ~0U;

	return (struct access){
		.kind = kinds[request->action],
		.slot = point->slot,
		.initial = slots[point->slot].initial,
		.operand = request->action == DO_ADD ? request->operand : request->operand & kept,
		.extra = request->action == DO_ADD ? request->extra & kept : request->extra,
		.unseen = is_access(request->action) && is_unseen(point),
	};
}

/* Must the step that is under way end before this request, even if it could go on? */
static bool needs_own_step(const struct point *point)
{
	enum action action = point->request.action;

	if (now.lone_loads && action <= DO_ENTER)
		return false;
	if (action == DO_FENCE || action == DO_LEAVE)
		return !model.memory->merges;
	if (!is_access(action) || !point->status.guarded || !model.memory->merges)
		return action <= DO_WORK;
	return !is_unseen(point) && now.exposed;
}

/* The timing assumption: a delay outlasts any store that a rival is about to make. */
static bool rival_about_to_store(const struct state *state, unsigned int thread)
{
	for (unsigned int i = 0; i < model.threads; i++) {
		const struct point *rival = &points[state->points[i]];

		if (i != thread && rival->status.phase == TRYING &&
		    rival->request.action == DO_STORE)
			return true;
		if (has_buffered(state, i))
			return true;
	}
	return false;
}

/* In how many ways the request can go; 0 if it must wait. */
static unsigned int count_ways(const struct state *state, const struct deed *deed)
{
	const struct request *request = &deed->point->request;

	if (goes_to_memory(request->action))
		return model.memory->outcomes(&deed->access);
	if (request->action == DO_DELAY)
		return !rival_about_to_store(state, deed->point->status.thread);
	return request->action == DO_CHOOSE || request->action == DO_WAIT ? request->operand : 1;
}

static bool is_lone_load(const struct point *point)
{
	return point->request.action == DO_LOAD && !point->status.guarded &&
	       !(slots[point->slot].writers & ~(1U << point->status.thread));
}

static void revise(struct step *step, bool was_wrong)
{
	step->too_coarse |= was_wrong;
	step_revisions += was_wrong;
}

static void classify_access(struct step *step, const struct point *point)
{
	unsigned int thread = 1U << point->status.thread;
	struct slot *slot = &slots[point->slot];

	slot->accessed = true;
	slot->arithmetics |= 1U << model.arithmetic;
	slot->merged |= is_unseen(point);
	if (!point->status.guarded && !slot->exposed) {
		slot->exposed = true;
		revise(step, slot->merged);
	}
	if (point->request.action != DO_LOAD && !(slot->writers & thread)) {
		slot->writers |= thread;
		revise(step, slot->lone_readers & ~thread);
	}
	if (now.lone_loads && is_lone_load(point))
		slot->lone_readers |= thread;
	else
		now.exposed |= !is_unseen(point);
}

/* Learns how a word is used. Gives what is wrong with that, or NULL. */
static const char *classify(struct step *step, const struct point *point)
{
	struct slot *slot = &slots[point->slot];
	enum action action = point->request.action;

	if (action == DO_RECALL || action == DO_REMEMBER) {
		slot->owner = slot->owner ?: point->status.thread + 1U;
		if (slot->owner != point->status.thread + 1U)
			return "uses recall() or remember() on another seat's word; use load() and store()";
	} else if (is_access(action)) {
		classify_access(step, point);
	} else {
		return NULL;
	}
	if (slot->owner && slot->accessed)
		return "uses one word both as private and as shared; use load() and store() throughout";
	return NULL;
}

static bool is_past_doorway(const struct point *point)
{
	return point->status.phase == TRYING && point->status.past_doorway;
}

/* Could nobody, the judge included, tell whether the thread has taken this link? */
static bool goes_unnoticed(u32 from, struct link link)
{
	const struct point *point = &points[from];
	enum action action = point->request.action;

	return (is_lone_load(point) || action == DO_RECALL || action == DO_REMEMBER) &&
	       !link.events && is_past_doorway(point) == is_past_doorway(&points[link.to]);
}

static u32 read_word(const struct state *state, u32 slot)
{
	if (slots[slot].accessed)
		return model.memory->latest(memory_of(state), slot, slots[slot].initial);
	return values_read(&unshared, slot, slots[slot].initial);
}

static void perform(struct state *state, struct step *step, struct deed *deed, unsigned int way)
{
	struct access *access = &deed->access;
	enum action action = deed->point->request.action;

	if (goes_to_memory(action)) {
		model.memory->perform(access, way);
		step->events |= access->stale ? EVENT_SPURIOUS : 0;
		if (action == DO_CAS)
			deed->answer = access->before == access->extra;
		else if (tells_value(action))
			deed->answer = access->before;
		if (is_access(action) && action != DO_LOAD && (action != DO_CAS || deed->answer))
			step->events |= EVENT_WROTE;
		if (access->after != access->before && !deed->point->status.calling)
			step->events |= EVENT_MOVED;
	} else if (action == DO_RECALL || action == DO_GET_NOTE) {
		/* A state query's peek() is of a shared word, as this step has left it. */
		if (slots[access->slot].accessed)
			model.memory->close((struct memory_state *)memory_of(state));
		deed->answer = read_word(state, access->slot);
	} else if (action == DO_REMEMBER || action == DO_SET_NOTE) {
		access->before = read_word(state, access->slot);
		access->after = access->operand;
		if (access->after > slots[access->slot].highest)
			slots[access->slot].highest = access->after;
		values_write(&unshared, access->slot, access->initial, access->after);
	} else {
		deed->answer = way;
	}
	if (access->after != access->before)
		slots[access->slot].written_at = deed->point->request.site;
}

static bool run_thread(struct state *state, struct step *step)
{
	u32 *at = &state->points[step->actor];

	for (unsigned int requests = 0; points[*at].request.action < DO_END; requests++) {
		struct deed deed = { .point = &points[*at] };
		const char *misuse;
		unsigned int ways;
		struct link link;

		if (now.acted && needs_own_step(deed.point))
			break;
		deed.access = access_at(deed.point);
		ways = count_ways(state, &deed);
		if (!ways || (ways > 1 && now.chosen))
			break;
		now.acted = true;
		if (ways > 1) {
			now.chosen = true;
			step->choices = ways;
		}

		misuse = classify(step, deed.point);
		if (requests == ENDLESS_REQUESTS)
			misuse = "loops for ever on words that no other thread can change";
		if (misuse) {
			*at = failed_point(*at, misuse);
			break;
		}
		perform(state, step, &deed, ways > 1 ? step->choice : 0);
		if (step->witness)
			step->witness(step, &deed);
		link = step->witness ? run_from(*at, deed.answer) : follow(*at, deed.answer);
		now.lone_loads = now.lone_loads && goes_unnoticed(*at, link) ? now.lone_loads - 1 :
									       0;
		*at = link.to;
		step->events |= link.events;
	}
	return now.acted;
}

static bool drain_oldest(struct step *step)
{
	struct deed deed = {};

	if (!model.memory->drain(&deed.access))
		return false;
	if (step->witness)
		step->witness(step, &deed);
	return true;
}

static bool step_from(struct state *state, struct step *step, bool begun)
{
	bool is_thread = step->actor < model.threads;

	values_open(&unshared, state->unshared);
	model.memory->open(memory_of(state), is_thread ? step->actor : step->actor - model.threads);
	now.acted = begun;
	now.chosen = begun;
	now.exposed = false;
	now.lone_loads = model.merges_loads && !begun ? MAX_LONE_LOADS : 0;
	step->choices = 1;
	step->events = 0;
	if (!(is_thread ? run_thread(state, step) : drain_oldest(step)))
		return false;
	state->unshared = values_close(&unshared);
	model.memory->close((struct memory_state *)memory_of(state));
	return true;
}

bool take_step(struct state *state, struct step *step)
{
	return step_from(state, step, false);
}

void steps_begin(void)
{
	values_begin(&unshared);
	model.memory->begin(&first_memory, model.threads, model.memory_bound);
}

/* Each thread runs up to its first step. */
void first_state(struct state *state,
		 void (*witness)(const struct step *step, const struct deed *deed))
{
	*state = (struct state){};
	memcpy(&state->points[model.threads], &first_memory, sizeof(first_memory));
	for (unsigned int thread = 0; thread < model.threads; thread++)
		state->points[thread] = first_point(thread);
	for (unsigned int thread = 0; thread < model.threads; thread++)
		step_from(state, &(struct step){ .actor = thread, .witness = witness }, true);
}

int failed_thread(const struct state *state)
{
	for (unsigned int thread = 0; thread < model.threads; thread++)
		if (points[state->points[thread]].request.action == DO_FAIL)
			return (int)thread;
	return -1;
}

u32 value_in(const struct state *state, u32 slot)
{
	values_open(&unshared, state->unshared);
	return read_word(state, slot);
}

u32 word_in(const struct state *state, const word *w)
{
	const struct slot *slot = find_slot(w);

	return slot ? value_in(state, slot - slots) : first_value(w);
}

static const struct state *queried;

static unsigned int peek_at_queried(const word *w)
{
	return word_in(queried, w);
}

u32 units_in(const struct state *state, const struct object *semaphore)
{
	u32 units;

	queried = state;
	outside_peek = peek_at_queried;
	units = semaphore->algorithm->semaphore.value(semaphore->shared);
	outside_peek = NULL;
	return units;
}

size_t steps_bytes(void)
{
	return intern_bytes(&unshared.sets) + model.memory->bytes();
}
