// SPDX-License-Identifier: GPL-2.0
/*
 * Data races. An access stays in the ledger until every thread is ordered after it, or
 * until a later one makes it redundant. The rows are sorted by address.
 */
#include "facts.h"

static u64 end_of(const struct use *use)
{
	return use->address + use->size;
}

static bool conflicts(unsigned int a, unsigned int b)
{
	return (a | b) & USE_WRITES && !(a & b & USE_ATOMIC);
}

/* Does all that conflicts with an access of kind @earlier conflict with @later too? */
static bool stands_for(unsigned int later, unsigned int earlier)
{
	return !(earlier & ~later & USE_WRITES) && !(later & ~earlier & USE_ATOMIC);
}

static const struct race *race_with(const struct use *earlier, u64 address)
{
	static struct race race;

	race = (struct race){ .address = earlier->address > address ? earlier->address : address,
			      .thread = earlier->thread,
			      .use = earlier->kind };
	return &race;
}

static void insert_use(const struct use *use)
{
	unsigned int index = facts.use_count;
	struct use *row;

	while (index && facts.uses[index - 1].address > use->address)
		index--;
	if (!INSERT_ROW(facts.uses, facts.use_count, index))
		return;
	row = &facts.uses[index];
	memcpy(row, use, offsetof(struct use, known));
	/* NOLINTBEGIN(clang-analyzer-core.uninitialized.Assign): holder_words has not changed. */
	for_each_word(i)
		row->known.bits[i] = use->known.bits[i];
	/* NOLINTEND(clang-analyzer-core.uninitialized.Assign) */
}

/* Takes a range out of the row at @index. Gives false if the row is no longer there. */
static bool cut(unsigned int index, u64 start, u64 end)
{
	struct use *row = &facts.uses[index];
	bool stays = row->address < start;

	if (end_of(row) > end) {
		struct use rest = *row;

		rest.size = end_of(row) - end;
		rest.address = end;
		insert_use(&rest);
	}
	if (stays)
		row->size = start - row->address;
	else
		REMOVE_ROW(facts.uses, facts.use_count, index);
	return stays;
}

/* Two atomic accesses overlap. Was it right to take them as the search did? */
static void compare_atomics(const struct use *earlier, const struct use *later, bool is_load)
{
	bool is_ordered = holds(&earlier->known, now_of(later->thread));

	if (earlier->address != later->address || earlier->size != later->size) {
		const struct use *wider = earlier->size > later->size ? earlier : later;

		if (wider->size <= 8 && wider->address % wider->size == 0)
			learn_wide(wider->address, end_of(wider));
	}
	if (is_ordered || !((earlier->kind | later->kind) & USE_WRITES))
		return;
	if (later->quiet_site && is_load) {
		history_learn_loud(later->quiet_site);
		return;
	}
	if (!earlier->quiet_site)
		return;
	learn_noticed(earlier->quiet_site);
	if (is_load && !lessons.keeps_some_past &&
	    history_doubts.count < ARRAY_SIZE(history_doubts.sites))
		history_doubts.sites[history_doubts.count++] = earlier->quiet_site;
	else
		history_learn_loud(earlier->quiet_site);
}

void ledger_compare(const struct use *use, bool is_load)
{
	const struct use *row = facts.uses, *end = row + facts.use_count;

	for (; row < end && row->address < end_of(use); row++)
		if ((row->kind & (USE_ATOMIC | USE_ENDS)) == USE_ATOMIC &&
		    end_of(row) > use->address)
			compare_atomics(row, use, is_load);
}

static bool is_like(const struct use *row, const struct use *use)
{
	return row->kind == use->kind && !(row->kind & USE_ATOMIC) && row->thread == use->thread &&
	       !holders_compare(&row->known, &use->known);
}

/* Others get their chance to notice a quiet access only after the step that it is in. */
static bool must_stay(const struct use *row, const struct use *use)
{
	return row->quiet_site && row->quiet_site != use->quiet_site &&
	       row->thread == use->thread && use->kind & USE_ATOMIC;
}

/* A loop over an array makes one row. */
static bool extend_neighbour(const struct use *use)
{
	for (unsigned int i = 0; i < facts.use_count && facts.uses[i].address < use->address; i++) {
		struct use *row = &facts.uses[i];

		if (end_of(row) == use->address && is_like(row, use)) {
			row->size += use->size;
			return true;
		}
	}
	return false;
}

/* The use's set holds its own thread alone. */
const struct race *ledger_add(const struct use *use, enum entry entry)
{
	u32 self = now_of(use->thread);

	for (unsigned int i = 0; i < facts.use_count && facts.uses[i].address < end_of(use);) {
		const struct use *row = &facts.uses[i];
		bool is_ordered = holds(&row->known, self);

		if (end_of(row) <= use->address) {
			i++;
			continue;
		}
		if (row->address <= use->address && end_of(row) >= end_of(use) && is_like(row, use))
			return NULL;
		if (entry != ENTRY_EXPECTED && !is_ordered && conflicts(row->kind, use->kind))
			return race_with(row, use->address);
		if (!is_ordered || !stands_for(use->kind, row->kind) || must_stay(row, use) ||
		    cut(i, use->address, end_of(use)))
			i++;
	}
	if (entry != ENTRY_LAST && !is_alone(use->thread) && !extend_neighbour(use))
		insert_use(use);
	return NULL;
}

static const struct race *add_use(unsigned int thread, u64 address, u64 size, unsigned int kind,
				  enum entry entry)
{
	struct use use;

	if (!facts.use_count && is_alone(thread))
		return NULL;
	use.address = address;
	use.size = size;
	use.quiet_site = 0;
	use.kind = kind;
	use.thread = thread;
	holders_only(&use.known, now_of(thread));
	return ledger_add(&use, entry);
}

/* A plain write comes after all of a location's stores, so it leaves none to read. */
static void overwrite(u64 address, u64 size, unsigned int roles)
{
	struct holders stale;

	if (!holders_within(&stale, address, size, roles))
		return;
	watches_discard(address, size);
	stores_discard(address, size);
	order_discard(address, size);
	forget_all(&stale);
}

void history_visit(unsigned int thread, u64 address)
{
	if (facts.event_count)
		order_visit(thread, address);
}

const struct race *history_plain(unsigned int thread, u64 address, u64 size, bool writes)
{
	if (writes)
		overwrite(address, size, ROLE_HEAD(0));
	return add_use(thread, address, size, writes ? USE_WRITES : 0, ENTRY_MADE);
}

const struct race *history_use_object(unsigned int thread, u64 address)
{
	if (facts.setup.no_ledger)
		return NULL;
	history_order_with(thread, address);
	return add_use(thread, address, 1, USE_ATOMIC | USE_WRITES, ENTRY_MADE);
}

const struct race *history_discard(unsigned int thread, u64 address, u64 size, bool is_frame)
{
	for (unsigned int i = 0; is_frame && i < facts.use_count; i++) {
		struct use *row = &facts.uses[i];

		if (row->address - address >= size || !(row->kind & USE_ATOMIC))
			continue;
		if (row->quiet_site && !holds(&row->known, now_of(thread)))
			history_learn_loud(row->quiet_site);
		holders_add(&row->known, now_of(thread));
	}
	overwrite(address, size, UINT32_MAX);
	return add_use(thread, address, size, USE_WRITES, ENTRY_LAST) ?:
		       is_frame ? add_use(thread, address, size, USE_WRITES | USE_ATOMIC | USE_ENDS,
					  ENTRY_MADE) :
				  NULL;
}

void ledger_trim(void)
{
	unsigned int kept = 0;

	for (unsigned int i = 0; i < facts.use_count; i++) {
		const struct use *row = &facts.uses[i];
		struct use *last = &facts.uses[kept - !!kept];

		if (all_hold(&row->known))
			continue;
		if (kept && end_of(last) == row->address && is_like(last, row))
			last->size += row->size;
		else if (kept++ != i)
			facts.uses[kept - 1] = *row;
	}
	facts.use_count = kept;
}
