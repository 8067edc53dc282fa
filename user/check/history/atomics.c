// SPDX-License-Identifier: GPL-2.0
/*
 * Atomic accesses. Under RC11 a load reads, and a store is put after, any store that is no
 * older than the last that its thread has seen. Under TSO a store is always the newest,
 * and whoever reads it has seen all that memory held when it was made; that gives the
 * same runs as store buffers do.
 */
#include "facts.h"

static u64 mask_of(const struct atomic *atomic)
{
	return UINT64_MAX >> (64 - 8 * atomic->size);
}

static unsigned int shift_of(const struct atomic *atomic)
{
	return 8 * (atomic->address - atomic->base);
}

void history_locate(struct atomic *atomic)
{
	const struct lesson *lesson;

	atomic->base = atomic->address;
	atomic->width = atomic->size;
	if (!history_news.mixed_sizes)
		return;
	lesson = lesson_at(atomic->address & ~7ULL);
	if (atomic->size < lesson->wide_size &&
	    atomic->address % 8 - lesson->wide_offset < lesson->wide_size) {
		atomic->base = (atomic->address & ~7ULL) + lesson->wide_offset;
		atomic->width = lesson->wide_size;
	}
}

static u64 result_of(const struct atomic *atomic, u64 before)
{
	switch (atomic->op) {
	case ATOMIC_ADD:
		return before + atomic->operand;
	case ATOMIC_SUB:
		return before - atomic->operand;
	case ATOMIC_AND:
		return before & atomic->operand;
	case ATOMIC_OR:
		return before | atomic->operand;
	case ATOMIC_XOR:
		return before ^ atomic->operand;
	case ATOMIC_NAND:
		return ~(before & atomic->operand);
	default:
		return atomic->operand;
	}
}

static struct outcome outcome_at(const struct atomic *atomic, u64 found, bool may_write)
{
	u64 mask = mask_of(atomic), before = found >> shift_of(atomic) & mask;
	struct outcome outcome = { .before = before, .after = before, .stored = found };

	outcome.writes = may_write && atomic->op != ATOMIC_LOAD &&
			 (atomic->op < ATOMIC_CAS || before == (atomic->expected & mask));
	if (outcome.writes) {
		outcome.after = result_of(atomic, before) & mask;
		outcome.stored ^= (before ^ outcome.after) << shift_of(atomic);
	}
	return outcome;
}

static int order_of(const struct atomic *atomic, const struct outcome *outcome)
{
	return atomic->op >= ATOMIC_CAS && !outcome->writes ? atomic->failure_order : atomic->order;
}

/* A store to a part of a location keeps the rest, as an update does. */
static bool is_update(const struct atomic *atomic)
{
	return atomic->op != ATOMIC_STORE || atomic->size != atomic->width;
}

static bool may_go_back(const struct atomic *atomic)
{
	if (facts.setup.rules == RULES_TSO)
		return atomic->op == ATOMIC_LOAD;
	return atomic->op != ATOMIC_STORE || !is_update(atomic);
}

static bool is_allowed(const struct location *location, const struct atomic *atomic,
		       const struct outcome *outcome)
{
	if (outcome->writes && outcome->missed && location->stores[outcome->position + 1].is_update)
		return false;
	return order_allows(atomic, outcome, order_of(atomic, outcome));
}

/* The thread has not seen the oldest store that is kept. Could it have gone before it? */
static bool is_held_back(const struct location *location, const struct atomic *atomic)
{
	struct outcome oldest = { .missed = location->count - 1 };
	struct atomic unacquiring = *atomic;

	if (atomic->op != ATOMIC_LOAD && atomic->op < ATOMIC_CAS && location->stores->is_update)
		return false;
	unacquiring.op = ATOMIC_STORE;
	return order_allows(&unacquiring, &oldest, order_of(atomic, &oldest));
}

unsigned int history_outcomes(const struct atomic *atomic, struct outcome *outcomes)
{
	struct location location = location_at(atomic->base);
	unsigned int newest = location.count - !!location.count, floor = newest, count = 0;

	if (location.count && may_go_back(atomic)) {
		floor = location_floor(&location, atomic->thread);
		if (!holds(&location.stores->seen, now_of(atomic->thread)))
			history_news.bound_reached |= is_held_back(&location, atomic);
	}
	for (unsigned int position = newest + 1; position-- > floor;) {
		u64 found = position == newest ? atomic->latest : location.stores[position].value;
		bool fails_spuriously = false;

		do {
			struct outcome *outcome = &outcomes[count];

			*outcome = outcome_at(atomic, found, !fails_spuriously);
			outcome->position = position;
			outcome->missed = newest - position;
			outcome->next_value = outcome->missed > 1 ?
						      location.stores[position + 1].value :
						      atomic->latest;
			outcome->fails_spuriously = fails_spuriously;
			count += is_allowed(&location, atomic, outcome);
			fails_spuriously = atomic->op == ATOMIC_WEAK_CAS && outcome->writes;
		} while (fails_spuriously);
	}
	return count;
}

unsigned int history_newest(u64 base)
{
	unsigned int count = location_at(base).count;

	return count - !!count;
}

static bool is_full_fence(const struct atomic *atomic)
{
	return facts.setup.rules == RULES_TSO && atomic->op != ATOMIC_LOAD &&
	       (atomic->op != ATOMIC_STORE || atomic->order == __ATOMIC_SEQ_CST);
}

/* While all accesses that threads could disagree on are seq_cst, every run is an interleaving. */
static bool is_weak(const struct atomic *atomic, int order)
{
	if (order == __ATOMIC_SEQ_CST || atomic->quiet_site || is_alone(atomic->thread))
		return false;
	return facts.setup.rules == RULES_C11 ||
	       (facts.setup.rules == RULES_TSO && atomic->op == ATOMIC_STORE);
}

static void read_from(const struct atomic *atomic, u32 store, int order, bool had_seen)
{
	u32 self = now_of(atomic->thread);

	if (facts.setup.rules == RULES_TSO) {
		/* If it had seen the store, that is its own, and may still be in its buffer. */
		flow(store, self, had_seen ? KNOWS_ORDER : KNOWS_ALL);
	} else if (acquires(order)) {
		flow(store, self, KNOWS_ALL);
	} else {
		flow(store, self, KNOWS_AWARE);
		if (facts.setup.fences)
			flow(store, holder_of(atomic->thread, THREAD_PENDING),
			     KNOWS_ORDER | KNOWS_VALUES);
	}
}

/* A thread's relaxed store goes on with the release sequence of its own earlier store. */
static void release_to(const struct atomic *atomic, u32 store)
{
	struct lesson *lesson = lesson_at(atomic->base);
	u64 bit = 1ULL << atomic->thread;
	u32 self = now_of(atomic->thread);

	if (releases(atomic->order)) {
		flow(self, store, KNOWS_ALL);
		if (facts.setup.rules == RULES_TSO)
			flow_all_values(store);
		lesson->releasers |= bit;
		if (lesson->keeps_heads)
			flow(self, holder_at(atomic->base, ROLE_HEAD(atomic->thread)),
			     KNOWS_ORDER | KNOWS_VALUES);
		return;
	}
	flow(self, store, KNOWS_AWARE);
	if (facts.setup.fences)
		flow(holder_of(atomic->thread, THREAD_FENCED), store, KNOWS_ALL);
	if (lesson->keeps_heads)
		flow(holder_at(atomic->base, ROLE_HEAD(atomic->thread)), store, KNOWS_ALL);
	else if (lesson->releasers & bit)
		learn_heads(atomic->base);
}

static void perform_on_newest(const struct atomic *atomic, const struct outcome *outcome, int order)
{
	bool had_seen = facts.setup.rules == RULES_TSO &&
			watch_has_seen(atomic->thread, atomic->base);
	u32 store = holder_at(atomic->base, 0);

	if (lessons.is_weak)
		watch_access(atomic, outcome->writes, is_update(atomic));
	if (atomic->op != ATOMIC_STORE)
		read_from(atomic, store, order, had_seen);
	order_access(atomic, outcome, order);
	if (!outcome->writes)
		return;
	if (!is_update(atomic))
		forget(store);
	release_to(atomic, store);
}

static void perform_in_past(const struct atomic *atomic, const struct outcome *outcome, int order)
{
	struct location location = location_at(atomic->base);
	u32 met = holder_at(atomic->base, outcome->position), store;
	bool had_seen = !location.count ||
			holds(&location.stores[outcome->position].seen, now_of(atomic->thread));

	if (atomic->op != ATOMIC_STORE)
		read_from(atomic, met, order, had_seen);
	location_see(&location, atomic->thread, outcome->position);
	if (outcome->writes && !location_insert(&location, atomic, outcome, is_update(atomic)))
		return;
	order_access(atomic, outcome, order);
	if (!outcome->writes)
		return;
	store = holder_at(atomic->base, outcome->position + 1);
	if (is_update(atomic))
		flow(met, store, KNOWS_ALL);
	release_to(atomic, store);
	location_trim(&location);
}

static void describe_use(struct use *use, const struct atomic *atomic, bool writes)
{
	use->address = atomic->base;
	use->size = atomic->width;
	use->quiet_site = atomic->quiet_site;
	use->kind = USE_ATOMIC | (writes ? USE_WRITES : 0);
	use->thread = atomic->thread;
	holders_only(&use->known, now_of(atomic->thread));
}

void history_expect(const struct atomic *atomic)
{
	struct use use;

	if (is_alone(atomic->thread))
		return;
	describe_use(&use, atomic, false);
	ledger_add(&use, ENTRY_EXPECTED);
	watch_expect(atomic);
}

/* An access that acquires is itself ordered after whatever the store that it reads is. */
static const struct race *enter_in_ledger(const struct atomic *atomic,
					  const struct outcome *outcome, int order)
{
	struct use use;

	describe_use(&use, atomic, outcome->writes);
	ledger_compare(&use, atomic->op == ATOMIC_LOAD);
	if (atomic->op != ATOMIC_STORE && acquires(order))
		flow(holder_at(atomic->base, outcome->position), now_of(atomic->thread),
		     KNOWS_ORDER);
	return ledger_add(&use, ENTRY_MADE);
}

const struct race *history_perform(const struct atomic *atomic, const struct outcome *outcome)
{
	int order = order_of(atomic, outcome);
	const struct race *race = NULL;

	if (!facts.use_count && !facts.store_count && !facts.watch_count &&
	    is_alone(atomic->thread))
		return NULL;
	if (!lessons.is_weak && is_weak(atomic, order))
		learn_weak();
	order_visit(atomic->thread, atomic->base);
	if (is_full_fence(atomic))
		flow_all_values(now_of(atomic->thread));
	if (!facts.setup.no_ledger)
		race = enter_in_ledger(atomic, outcome, order);
	if (lessons.keeps_every_past ||
	    (lessons.keeps_some_past && lesson_at(atomic->base)->keeps_past))
		perform_in_past(atomic, outcome, order);
	else
		perform_on_newest(atomic, outcome, order);
	return race;
}
