// SPDX-License-Identifier: GPL-2.0
/*
 * The order of seq_cst events, which RC11 calls psc and requires to have no cycle. It need
 * not be the order in which the search runs them: an access that goes before a store, by
 * reading an older one or being put before it, comes before events that are already there.
 *
 * Only such an access can close a cycle. So for each seq_cst event it is enough to keep its
 * precedents: the stores that whatever goes before them would then come before it. There
 * are two sets, since a fence is ordered by more than an access is:
 *
 *	for_accesses	the store is seq_cst, or happens before a seq_cst fence
 *	for_fences	that, or a load of it happens before a seq_cst fence
 *
 * An access may not go before a precedent of its own. Events with none are forgotten.
 */
#include <stdlib.h>

#include "facts.h"

/* What a new access comes after. */
struct standpoint {
	struct precedents own; /* if it is seq_cst */
	struct precedents fences; /* those of the fences that happen before it */
	struct precedents echo; /* what a fence that follows it comes after */
	struct holders later; /* the stores that it goes before */
};

static void precedents_join(struct precedents *into, const struct precedents *other)
{
	holders_join(&into->for_accesses, &other->for_accesses);
	holders_join(&into->for_fences, &other->for_fences);
}

static bool is_empty(const struct precedents *precedents)
{
	return !holders_meet(&precedents->for_fences, &precedents->for_fences);
}

static bool belongs_to_store(const struct event *event)
{
	return event->kind >= EVENT_ACCESS_OF;
}

static bool is_needed(void)
{
	return facts.setup.rules == RULES_C11 && lessons.keeps_some_past;
}

/*
 * Between seq_cst accesses of different locations, happens-before counts only if it begins
 * and ends with a move, within a thread, from one location to another.
 */
void order_visit(unsigned int thread, u64 place)
{
	if (place && place == facts.places[thread])
		return;
	facts.places[thread] = place;
	for (unsigned int i = 0; i < facts.event_count; i++) {
		struct event *event = &facts.events[i];

		if (event->owner == thread + 1) {
			event->owner = 0;
			holders_add(&event->passed, now_of(thread));
		}
		if (event->kind == EVENT_ACCESS && holds(&event->passed, now_of(thread)))
			holders_add(&event->passed, holder_of(thread, THREAD_EARLIER));
	}
}

static void add_event(enum event_kind kind, const struct precedents *after, unsigned int thread,
		      u64 address, unsigned int position)
{
	struct event *event = &facts.events[facts.event_count];

	if (is_empty(after) || !INSERT_ROW(facts.events, facts.event_count, facts.event_count))
		return;
	*event = (struct event){ .address = address,
				 .kind = kind,
				 .position = position,
				 .owner = kind == EVENT_ACCESS ? thread + 1 : 0,
				 .after = *after };
	if (!belongs_to_store(event))
		holders_add(&event->known, now_of(thread));
}

/* Adds the events that belong to the stores up to the one that the access meets. */
static void add_stores_events(struct standpoint *view, const struct event *event,
			      unsigned int position, bool writes)
{
	if (event->position > position)
		return;
	if (writes)
		precedents_join(&view->own, &event->after);
	if (writes || event->kind == EVENT_FENCE_BEFORE_WRITE ||
	    (event->kind == EVENT_FENCE_BEFORE_READ && event->position < position))
		precedents_join(&view->echo, &event->after);
}

/* The thread has what @carrier knows too. A new store is already in its place if @inserted. */
static void find_standpoint(struct standpoint *view, const struct atomic *atomic,
			    const struct outcome *outcome, u32 carrier, bool inserted)
{
	u32 self = now_of(atomic->thread), earlier = holder_of(atomic->thread, THREAD_EARLIER);

	memset(view, 0, sizeof(*view));
	for (unsigned int i = 1; i <= outcome->missed; i++)
		holders_add(&view->later,
			    holder_at(atomic->base, outcome->position + inserted + i));
	for (unsigned int i = 0; i < facts.event_count; i++) {
		const struct event *event = &facts.events[i];
		bool is_known = holds(&event->known, self) || holds(&event->known, carrier);
		bool is_here = event->address == atomic->base;

		if (belongs_to_store(event) && is_here)
			add_stores_events(view, event, outcome->position, outcome->writes);
		else if (event->kind == EVENT_FENCE && is_known)
			precedents_join(&view->fences, &event->after);
		else if (event->kind == EVENT_ACCESS &&
			 ((is_known && is_here) || holds(&event->passed, earlier)))
			precedents_join(&view->own, &event->after);
	}
	precedents_join(&view->own, &view->fences);
}

bool order_allows(const struct atomic *atomic, const struct outcome *outcome, int order)
{
	bool synchronizes = atomic->op != ATOMIC_STORE && acquires(order);
	struct standpoint view;

	if (!outcome->missed || !facts.event_count)
		return true;
	order_visit(atomic->thread, atomic->base);
	find_standpoint(&view, atomic, outcome,
			synchronizes ? holder_at(atomic->base, outcome->position) :
				       now_of(atomic->thread),
			false);
	return !holders_meet(&view.fences.for_fences, &view.later) &&
	       (order != __ATOMIC_SEQ_CST || !holders_meet(&view.own.for_accesses, &view.later));
}

static void add_own_store(struct precedents *precedents, u32 store, bool writes)
{
	holders_add(&precedents->for_fences, store);
	if (writes)
		holders_add(&precedents->for_accesses, store);
}

/* The access has acquired, and has not yet released. */
void order_access(const struct atomic *atomic, const struct outcome *outcome, int order)
{
	unsigned int thread = atomic->thread, position = outcome->position;
	bool is_sc = order == __ATOMIC_SEQ_CST, has_past;
	struct standpoint view;

	if (!is_needed())
		return;
	has_past = location_at(atomic->base).count;
	position += outcome->writes && has_past;
	find_standpoint(&view, atomic, outcome, now_of(thread), outcome->writes);
	if (position) {
		add_own_store(&view.echo, holder_at(atomic->base, position), outcome->writes);
		if (outcome->writes)
			add_own_store(&view.own, holder_at(atomic->base, position), true);
	}

	for (unsigned int i = 0; i < facts.event_count; i++) {
		struct precedents *after = &facts.events[i].after;

		if (is_sc && holders_meet(&after->for_accesses, &view.later))
			precedents_join(after, &view.own);
		else if (holders_meet(&after->for_fences, &view.later))
			precedents_join(after, &view.fences);
	}

	/* With no past, the new store takes the place of the old. */
	if (outcome->writes && !has_past)
		order_drop_oldest(atomic->base);
	if (is_sc) {
		add_event(EVENT_ACCESS, &view.own, thread, atomic->base, 0);
		add_event(EVENT_ACCESS_OF, &view.own, thread, atomic->base, position);
	}
	add_event(outcome->writes ? EVENT_FENCE_BEFORE_WRITE : EVENT_FENCE_BEFORE_READ,
		  &view.fences, thread, atomic->base, position);
	if (facts.setup.fences)
		add_event(EVENT_ECHO, &view.echo, thread, 0, 0);
}

void order_fence(unsigned int thread)
{
	struct precedents after = {};

	for (unsigned int i = 0; i < facts.event_count; i++)
		if (!belongs_to_store(&facts.events[i]) &&
		    holds(&facts.events[i].known, now_of(thread)))
			precedents_join(&after, &facts.events[i].after);
	add_event(EVENT_FENCE, &after, thread, 0, 0);
}

/* A store is put in at @position. */
void order_shift(u64 address, unsigned int position)
{
	for (struct event *event = facts.events; event < facts.events + facts.event_count; event++)
		if (belongs_to_store(event) && event->address == address)
			event->position += event->position >= position;
}

/* The next store inherits the events of the oldest. Nothing can go before it any more. */
void order_drop_oldest(u64 address)
{
	for (struct event *event = facts.events; event < facts.events + facts.event_count;
	     event++) {
		holders_remove(&event->after.for_accesses, holder_at(address, 0));
		holders_remove(&event->after.for_fences, holder_at(address, 0));
		if (!belongs_to_store(event) || event->address != address)
			continue;
		if (event->position)
			event->position--;
		else if (event->kind == EVENT_FENCE_BEFORE_READ)
			event->kind = EVENT_FENCE_BEFORE_WRITE;
	}
}

void order_discard(u64 address, u64 size)
{
	for (unsigned int i = facts.event_count; i--;)
		if (belongs_to_store(&facts.events[i]) && facts.events[i].address - address < size)
			REMOVE_ROW(facts.events, facts.event_count, i);
}

static int compare_events(const void *left, const void *right)
{
	const struct event *a = left, *b = right;

	return memcmp(a, b, offsetof(struct event, known))   ?:
		       holders_compare(&a->known, &b->known) ?:
		       holders_compare(&a->passed, &b->passed);
}

/* Takes from @event the precedents that all who know of it get from @other as well. */
static void drop_implied(struct event *event, const struct event *other)
{
	if (memcmp(event, other, offsetof(struct event, known)) != 0 ||
	    !holders_include(&other->known, &event->known) ||
	    !holders_include(&other->passed, &event->passed))
		return;
	for_each_word(i) {
		u64 *accesses = &event->after.for_accesses.bits[i];

		*accesses &= ~other->after.for_accesses.bits[i];
		event->after.for_fences.bits[i] &= ~other->after.for_fences.bits[i] | *accesses;
	}
}

static bool all_have_passed(const struct event *event)
{
	for (u64 threads = facts.active; threads; threads &= threads - 1)
		if (!holds(&event->passed, holder_of(__builtin_ctzll(threads), THREAD_EARLIER)))
			return false;
	return true;
}

static void merge_events(void)
{
	unsigned int kept = 0;

	qsort(facts.events, facts.event_count, sizeof(*facts.events), compare_events);
	for (unsigned int i = 0; i < facts.event_count; i++) {
		const struct event *event = &facts.events[i];

		if (kept && !compare_events(&facts.events[kept - 1], event))
			precedents_join(&facts.events[kept - 1].after, &event->after);
		else if (kept++ != i)
			facts.events[kept - 1] = *event;
	}
	facts.event_count = kept;
}

/* Would it make a difference if the thread's next access counted as a move? */
static bool place_matters(unsigned int thread)
{
	for (const struct event *event = facts.events; event < facts.events + facts.event_count;
	     event++)
		if (event->owner == thread + 1 ||
		    (event->kind == EVENT_ACCESS && holds(&event->passed, now_of(thread)) &&
		     !holds(&event->passed, holder_of(thread, THREAD_EARLIER))))
			return true;
	return false;
}

/* Brings the events into a form that depends on little but what they mean. */
void order_trim(void)
{
	for (struct event *event = facts.events; event < facts.events + facts.event_count;
	     event++) {
		if (!belongs_to_store(event) && all_hold(&event->known))
			holders_fill(&event->known, true);
		if (event->kind == EVENT_ACCESS && all_have_passed(event)) {
			holders_fill(&event->passed, true);
			event->address = 0;
		}
	}
	if (facts.event_count)
		merge_events();
	for (unsigned int i = facts.event_count; i--;) {
		for (unsigned int other = 0; other < facts.event_count; other++)
			if (other != i)
				drop_implied(&facts.events[i], &facts.events[other]);
		if (is_empty(&facts.events[i].after))
			REMOVE_ROW(facts.events, facts.event_count, i);
	}
	for (unsigned int thread = 0; facts.event_count && thread < HISTORY_MAX_THREADS; thread++)
		if (facts.places[thread] && !place_matters(thread))
			facts.places[thread] = 0;
}
