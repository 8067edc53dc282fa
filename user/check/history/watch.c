// SPDX-License-Identifier: GPL-2.0
/*
 * Does a location's past matter? Most loads that could read an older value would read it
 * just as well in an interleaving in which they come sooner. That fails only for a thread
 * that is *aware* of the newest store: some chain of accesses, however relaxed, leads from
 * the store to it. Lahav and Margalit show that if no aware thread can ever go before the
 * newest store, every run is an interleaving ("Robustness against release/acquire
 * semantics", 2019). Where one can, the next search keeps that location's past.
 */
#include "facts.h"

static unsigned int index_of(u64 address)
{
	unsigned int index = 0;

	while (index < facts.watch_count && facts.watches[index].address < address)
		index++;
	return index;
}

static struct watch *find_watch(u64 address)
{
	unsigned int index = index_of(address);

	if (index == facts.watch_count || facts.watches[index].address != address)
		return NULL;
	return &facts.watches[index];
}

static struct watch *new_watch(u64 address)
{
	unsigned int index = index_of(address);

	if (!INSERT_ROW(facts.watches, facts.watch_count, index))
		return NULL;
	facts.watches[index].address = address;
	holders_fill(&facts.watches[index].sealed, true);
	return &facts.watches[index];
}

bool watch_has_seen(unsigned int thread, u64 address)
{
	const struct watch *watch = find_watch(address);

	return !watch || holds(&watch->seen, now_of(thread));
}

static bool could_go_before(const struct watch *watch, const struct atomic *atomic, u32 self)
{
	if (atomic->op == ATOMIC_LOAD || atomic->op >= ATOMIC_CAS)
		return !holds(&watch->seen, self);
	return facts.setup.rules == RULES_C11 && !holds(&watch->sealed, self);
}

/* This comes before the access's own flows of knowledge. */
void watch_access(const struct atomic *atomic, bool writes, bool is_update)
{
	u32 self = now_of(atomic->thread), readers = holder_at(atomic->base, ROLE_READERS);
	struct watch *watch = find_watch(atomic->base);

	if (watch && holds(&watch->aware, self) && could_go_before(watch, atomic, self))
		learn_past(atomic->base);
	flow(holder_at(atomic->base, 0), self, KNOWS_AWARE);
	if (watch) {
		holders_add(&watch->seen, self);
		holders_add(&watch->sealed, self);
	}
	if (!writes) {
		flow(self, readers, KNOWS_AWARE);
		return;
	}

	flow(readers, self, KNOWS_AWARE);
	watch = watch ?: new_watch(atomic->base);
	if (!watch)
		return;
	holders_only(&watch->aware, self);
	holders_only(&watch->seen, self);
	if (!is_update)
		holders_only(&watch->sealed, self);
}

void watch_expect(const struct atomic *atomic)
{
	if (facts.watch_count)
		flow(now_of(atomic->thread), holder_at(atomic->base, ROLE_READERS), KNOWS_AWARE);
}

/* Where the order of two events shows, no load can be moved back across them. */
void history_show_order(unsigned int thread, u64 channel)
{
	if (facts.watch_count) {
		u32 users = holder_at(channel, ROLE_READERS);

		flow(users, now_of(thread), KNOWS_AWARE);
		flow(now_of(thread), users, KNOWS_AWARE);
	}
}

/* Operations on a lock or the like are in one order, even those that order nothing else. */
void history_order_with(unsigned int thread, u64 channel)
{
	if (facts.setup.rules == RULES_TSO)
		flow_all_values(now_of(thread));
	history_show_order(thread, channel);
}

void watches_discard(u64 address, u64 size)
{
	unsigned int index = index_of(address);

	while (index < facts.watch_count && facts.watches[index].address - address < size)
		REMOVE_ROW(facts.watches, facts.watch_count, index);
}

void watches_trim(void)
{
	for (unsigned int i = facts.watch_count; i--;) {
		struct watch *watch = &facts.watches[i];

		if (all_hold(&watch->seen))
			REMOVE_ROW(facts.watches, facts.watch_count, i);
		else if (all_hold(&watch->sealed))
			holders_fill(&watch->sealed, true);
	}
}
