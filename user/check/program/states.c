// SPDX-License-Identifier: GPL-2.0
/*
 * What a program can do next depends on its memory and on the memory model's past, which
 * together are its *position*. The ledger only watches, and its rows do not affect each
 * other. So a position that is reached again is a new state only if its ledger has a row
 * that no earlier one covers, and the states grow with the sum of the rows' variety where
 * they would otherwise grow with its product.
 */
#include "states.h"

struct variant {
	u32 position, ledger;
	u32 next; /* of the same position, or 0 */
};

static struct intern positions; /* each is the past, and then a saved state */
static struct variant *variants;
static u32 *first_variants;
static size_t variants_capacity, first_variants_capacity;
static u32 variant_count;
static bool watches, merges_ledgers;

void states_begin(bool with_ledgers, bool merging)
{
	intern_clear(&positions);
	variant_count = FIRST_VARIANT;
	watches = with_ledgers;
	merges_ledgers = merging;
}

size_t states_bytes(void)
{
	return intern_bytes(&positions) + variant_count * (sizeof(*variants) + sizeof(u32));
}

u32 position_count(void)
{
	return positions.count;
}

static const u32 *position_of(u32 variant, size_t *length)
{
	return interned(&positions, variants[variant].position, length);
}

void state_load(u32 variant)
{
	size_t length;
	const u32 *position = position_of(variant, &length);

	space_restore(position + 1, length - 1);
	history_open(*position, variants[variant].ledger);
	update_active_threads();
}

void load_first_state(void)
{
	u32 unused[SAVED_LENGTH];

	space_save(unused);
	state_load(FIRST_VARIANT);
}

bool is_running(u32 state)
{
	return *graph_state(state) >= FIRST_VARIANT;
}

u32 thread_number(u32 variant, unsigned int thread)
{
	size_t length;
	const u32 *position = position_of(variant, &length);

	return 2 + thread < length ? position[2 + thread] : 0;
}

const struct thread *thread_in(u32 state, unsigned int thread)
{
	return saved_thread(thread_number(*graph_state(state), thread));
}

u64 live_threads(u32 state)
{
	size_t length;
	u64 live = 0;

	position_of(*graph_state(state), &length);
	for (unsigned int thread = 0; 2 + thread < length; thread++)
		live |= (u64)(thread_in(state, thread)->status == THREAD_LIVE) << thread;
	return live;
}

static u32 add_variant(u32 position, u32 ledger, u32 next)
{
	variants = grow(variants, &variants_capacity, variant_count + 1, sizeof(*variants));
	variants[variant_count] = (struct variant){ position, ledger, next };
	first_variants[position] = variant_count;
	return variant_count++;
}

u32 state_save(u32 past, u32 origin)
{
	u32 key[1 + SAVED_LENGTH] = { past }, known = positions.count, position, ledger;
	size_t length = 1 + space_save(key + 1), origin_length = 0;
	const u32 *origin_key = origin ? position_of(origin, &origin_length) : NULL;
	bool is_same = origin_key && length == origin_length &&
		       !memcmp(key, origin_key, length * sizeof(u32));

	position = is_same ? variants[origin].position : intern(&positions, key, length);
	if (position == known) {
		first_variants = grow(first_variants, &first_variants_capacity, known + 1,
				      sizeof(u32));
		return add_variant(position, watches ? history_keep_ledger() : 0, 0);
	}
	if (!watches)
		return first_variants[position];
	for (u32 each = first_variants[position]; each && merges_ledgers;
	     each = variants[each].next)
		if (history_is_covered(variants[each].ledger))
			return is_same ? origin : each;
	ledger = history_keep_ledger();
	for (u32 each = first_variants[position]; each; each = variants[each].next)
		if (variants[each].ledger == ledger)
			return each;
	return add_variant(position, ledger, first_variants[position]);
}
