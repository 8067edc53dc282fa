// SPDX-License-Identifier: GPL-2.0
#include "facts.h"

struct facts facts;

/* Not knowledge, but sets of stores. They follow a store that changes its number. */
#define PRECEDENTS (KNOWS_ALL + 1)

struct change {
	u32 from, to;
	const struct holders *set;
};

static __always_inline void change_each(unsigned int kinds, struct change change,
					void (*apply)(struct holders *set, struct change change))
{
	for (unsigned int i = 0; kinds & KNOWS_ORDER && i < facts.use_count; i++)
		apply(&facts.uses[i].known, change);
	for (unsigned int i = 0; kinds & KNOWS_AWARE && i < facts.watch_count; i++)
		apply(&facts.watches[i].aware, change);
	for (unsigned int i = 0; kinds & KNOWS_VALUES && i < facts.watch_count; i++) {
		apply(&facts.watches[i].seen, change);
		apply(&facts.watches[i].sealed, change);
	}
	for (unsigned int i = 0; kinds & KNOWS_VALUES && i < facts.store_count; i++)
		apply(&facts.stores[i].seen, change);
	for (unsigned int i = 0; kinds & KNOWS_ORDER && i < facts.event_count; i++) {
		apply(&facts.events[i].known, change);
		apply(&facts.events[i].passed, change);
	}
	for (unsigned int i = 0; kinds & PRECEDENTS && i < facts.event_count; i++) {
		apply(&facts.events[i].after.for_accesses, change);
		apply(&facts.events[i].after.for_fences, change);
	}
}

static inline void copy(struct holders *set, struct change change)
{
	set->bits[change.to / 64] |= (u64)holds(set, change.from) << change.to % 64;
}

static inline void add(struct holders *set, struct change change)
{
	holders_add(set, change.to);
}

static inline void drop(struct holders *set, struct change change)
{
	holders_remove(set, change.from);
}

static inline void drop_all(struct holders *set, struct change change)
{
	for_each_word(i)
		set->bits[i] &= ~change.set->bits[i];
}

static inline void move(struct holders *set, struct change change)
{
	copy(set, change);
	drop(set, change);
}

void flow(u32 from, u32 to, unsigned int kinds)
{
	change_each(kinds & KNOWS_ALL, (struct change){ from, to, NULL }, copy);
}

void flow_all_values(u32 to)
{
	change_each(KNOWS_VALUES, (struct change){ .to = to }, add);
}

void forget(u32 holder)
{
	change_each(KNOWS_ALL | PRECEDENTS, (struct change){ .from = holder }, drop);
}

void forget_all(const struct holders *holders)
{
	change_each(KNOWS_ALL | PRECEDENTS, (struct change){ .set = holders }, drop_all);
}

void rename_holder(u32 from, u32 to)
{
	change_each(KNOWS_ALL | PRECEDENTS, (struct change){ from, to, NULL }, move);
}

bool insert_row(void *rows, unsigned int *count, unsigned int limit, size_t size,
		unsigned int index)
{
	char *row = (char *)rows + index * size;

	if (*count == limit) {
		history_news.overflow = "separate places in use by several threads at once";
		history_news.spoiled = true;
		return false;
	}
	memmove(row + size, row, ((*count)++ - index) * size);
	return true;
}

void remove_row(void *rows, unsigned int *count, size_t size, unsigned int index)
{
	char *row = (char *)rows + index * size;

	memmove(row, row + size, (--*count - index) * size);
}

void history_set_active(u64 threads)
{
	facts.active = threads;
	holders_fill(&facts.everyone, false);
	for (; threads; threads &= threads - 1)
		holders_add(&facts.everyone, now_of(__builtin_ctzll(threads)));
}
