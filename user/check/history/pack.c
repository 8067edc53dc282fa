// SPDX-License-Identifier: GPL-2.0
/*
 * Between the open state and the numbers that a search keeps.
 */
#include <stdlib.h>

#include "check/engine/intern.h"
#include "facts.h"

/* The packed form is read and written in place, in a store of u32s. */
typedef u64 __attribute__((__may_alias__, __aligned__(4))) cell;

struct table {
	void *rows;
	unsigned int *count;
	size_t size;
	unsigned int head, sets; /* a row has so many u64s, and then so many sets */
};

#define TABLE(rows, count, first_set)                                                       \
	((struct table){ facts.rows, &facts.count, sizeof(*facts.rows),                     \
			 offsetof(typeof(*facts.rows), first_set) / sizeof(u64),            \
			 (sizeof(*facts.rows) - offsetof(typeof(*facts.rows), first_set)) / \
				 sizeof(struct holders) })
#define USES TABLE(uses, use_count, known)
#define WATCHES TABLE(watches, watch_count, aware)
#define STORES TABLE(stores, store_count, seen)
#define EVENTS TABLE(events, event_count, known)

static struct intern pasts, ledgers;
static cell packed[sizeof(facts) / sizeof(u64)];

/* The rows of the closed ledger that no kept one has been found to cover. */
static unsigned int open_uses[MAX_USES], open_watches[MAX_WATCHES];
static unsigned int open_use_count, open_watch_count;

static __always_inline cell *pack_table(cell *out, struct table table)
{
	*out++ = *table.count;
	for (unsigned int i = 0; i < *table.count; i++) {
		const cell *row = (const cell *)((char *)table.rows + i * table.size);

		for (unsigned int j = 0; j < table.head; j++)
			*out++ = *row++;
		for (unsigned int j = 0; j < table.sets; j++, row += MAX_HOLDER_WORDS)
			for_each_word(word)
				*out++ = row[word];
	}
	return out;
}

static __always_inline const cell *unpack_table(const cell *in, struct table table)
{
	*table.count = *in++;
	for (unsigned int i = 0; i < *table.count; i++) {
		cell *row = (cell *)((char *)table.rows + i * table.size);

		for (unsigned int j = 0; j < table.head; j++)
			*row++ = *in++;
		for (unsigned int j = 0; j < table.sets; j++, row += MAX_HOLDER_WORDS)
			for_each_word(word)
				row[word] = *in++;
	}
	return in;
}

static u32 keep(struct intern *set, const cell *end)
{
	return intern(set, (const u32 *)packed, 2 * (end - packed));
}

static const cell *kept(const struct intern *set, u32 number, const cell **end)
{
	size_t length;
	const cell *start = (const cell *)interned(set, number, &length);

	*end = start + length / 2;
	return start;
}

static u32 keep_past(void)
{
	cell *out = pack_table(pack_table(packed, STORES), EVENTS);

	for (unsigned int thread = 0; facts.event_count && thread < HISTORY_MAX_THREADS; thread++) {
		if (facts.places[thread]) {
			*out++ = thread;
			*out++ = facts.places[thread];
		}
	}
	return keep(&pasts, out);
}

u32 history_keep_ledger(void)
{
	return keep(&ledgers, pack_table(pack_table(packed, USES), WATCHES));
}

void history_open(u32 past, u32 ledger)
{
	const cell *end, *in = kept(&ledgers, ledger, &end);

	unpack_table(unpack_table(in, USES), WATCHES);
	in = kept(&pasts, past, &end);
	in = unpack_table(unpack_table(in, STORES), EVENTS);
	if (lessons.keeps_some_past)
		memset(facts.places, 0, sizeof(facts.places));
	for (; in < end; in += 2)
		facts.places[in[0]] = in[1];
}

u32 history_close(void)
{
	ledger_trim();
	watches_trim();
	for (open_use_count = 0; open_use_count < facts.use_count; open_use_count++)
		open_uses[open_use_count] = open_use_count;
	for (open_watch_count = 0; open_watch_count < facts.watch_count; open_watch_count++)
		open_watches[open_watch_count] = open_watch_count;
	if (!facts.store_count && !facts.event_count)
		return 0;
	stores_trim();
	order_trim();
	return keep_past();
}

static bool is_within(const cell *part, const cell *whole)
{
	u64 beyond = 0;

	for_each_word(i)
		beyond |= part[i] & ~whole[i];
	return !beyond;
}

static u64 end_of_packed(const cell *row)
{
	u32 size;

	memcpy(&size, (const char *)row + offsetof(struct use, size), sizeof(size));
	return row[0] + size;
}

/* An access that fewer know of is part of every race that the same one with more is. */
static bool covers_use(const cell *row, const struct use *use)
{
	struct use other;

	memcpy(&other, row, offsetof(struct use, known));
	return other.kind == use->kind && other.quiet_site == use->quiet_site &&
	       other.address + other.size >= use->address + use->size &&
	       is_within(row + USES.head, use->known.bits);
}

static const cell *cover_uses(const cell *in)
{
	size_t stride = USES.head + holder_words;
	const cell *first = in + 1, *end = first + *in * stride;
	unsigned int left = 0;

	for (unsigned int i = 0; i < open_use_count; i++) {
		const struct use *use = &facts.uses[open_uses[i]];
		const cell *row;

		while (first < end && end_of_packed(first) <= use->address)
			first += stride;
		for (row = first; row < end && *row <= use->address && !covers_use(row, use);)
			row += stride;
		if (row == end || *row > use->address)
			open_uses[left++] = open_uses[i];
	}
	open_use_count = left;
	return end;
}

static bool covers_watch(const cell *row, const struct watch *watch)
{
	const cell *aware = row + WATCHES.head, *seen = aware + holder_words;

	return *row == watch->address && is_within(watch->aware.bits, aware) &&
	       is_within(seen, watch->seen.bits) &&
	       is_within(seen + holder_words, watch->sealed.bits);
}

static void cover_watches(const cell *in)
{
	size_t stride = WATCHES.head + WATCHES.sets * holder_words;
	const cell *row = in + 1, *end = row + *in * stride;
	unsigned int left = 0;

	for (unsigned int i = 0; i < open_watch_count; i++) {
		const struct watch *watch = &facts.watches[open_watches[i]];

		while (row < end && *row < watch->address)
			row += stride;
		if (row == end || !covers_watch(row, watch))
			open_watches[left++] = open_watches[i];
	}
	open_watch_count = left;
}

/* Rows do not affect each other, so each may be covered by a different ledger. */
bool history_is_covered(u32 ledger)
{
	const cell *end;

	cover_watches(cover_uses(kept(&ledgers, ledger, &end)));
	return !open_use_count && !open_watch_count;
}

void history_begin(const struct history_setup *setup)
{
	facts.setup = *setup;
	facts.use_count = 0;
	facts.watch_count = 0;
	facts.store_count = 0;
	facts.event_count = 0;
	if (setup->no_ledger)
		history_unlearn();
	holders_begin(setup->no_ledger);
	lessons_begin();
	intern_clear(&pasts);
	intern_clear(&ledgers);
	keep_past();
	history_keep_ledger();
}

size_t history_bytes(void)
{
	return intern_bytes(&pasts) + intern_bytes(&ledgers);
}
