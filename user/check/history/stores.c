// SPDX-License-Identifier: GPL-2.0
/*
 * The stores that a location keeps, in the order in which all threads agree that they
 * happened. Whoever has seen one has seen all before it. The holder at a store's position
 * knows what the store releases.
 */
#include "facts.h"

struct location location_at(u64 address)
{
	struct location location = { .address = address, .stores = facts.stores };
	const struct store *end = facts.stores + facts.store_count;

	while (location.stores < end && location.stores->address < address)
		location.stores++;
	while (location.stores + location.count < end &&
	       location.stores[location.count].address == address)
		location.count++;
	return location;
}

/* The position of the oldest store that @thread may read. */
unsigned int location_floor(const struct location *location, unsigned int thread)
{
	unsigned int position = location->count - !!location->count;

	while (position && !holds(&location->stores[position].seen, now_of(thread)))
		position--;
	return position;
}

void location_see(const struct location *location, unsigned int thread, unsigned int position)
{
	for (unsigned int i = 0; i <= position && i < location->count; i++)
		holders_add(&location->stores[i].seen, now_of(thread));
}

static struct store *add_store(struct location *location, unsigned int position, u64 value)
{
	struct store *store = &location->stores[position];

	if (!INSERT_ROW(facts.stores, facts.store_count, store - facts.stores))
		return NULL;
	location->count++;
	store->address = location->address;
	store->value = value;
	store->is_update = false;
	return store;
}

/* Puts a store after the one at the outcome's position. Its holder knows nothing yet. */
bool location_insert(struct location *location, const struct atomic *atomic,
		     const struct outcome *outcome, bool is_update)
{
	unsigned int position = outcome->position + 1;
	struct store *store;

	if (!location->count) {
		store = add_store(location, 0, 0);
		if (!store)
			return false;
		holders_fill(&store->seen, true);
	}
	location->stores[location->count - 1].value = atomic->latest;

	forget(holder_at(location->address, location->count));
	for (unsigned int i = location->count; i > position; i--)
		rename_holder(holder_at(location->address, i - 1), holder_at(location->address, i));
	order_shift(location->address, position);

	store = add_store(location, position, outcome->stored);
	if (!store)
		return false;
	store->is_update = is_update;
	holders_fill(&store->seen, false);
	if (outcome->missed)
		holders_join(&store->seen, &store[1].seen);
	location_see(location, atomic->thread, position);
	return true;
}

static void drop_oldest(struct location *location)
{
	struct store *oldest = location->stores;

	/* From now on the flag says that no store can be put among those that are dropped. */
	oldest[1].is_update &= oldest->is_update || all_hold(&oldest->seen);
	forget(holder_at(location->address, 0));
	for (unsigned int i = 1; i < location->count; i++)
		rename_holder(holder_at(location->address, i), holder_at(location->address, i - 1));
	order_drop_oldest(location->address);
	REMOVE_ROW(facts.stores, facts.store_count, oldest - facts.stores);
	location->count--;
}

void location_trim(struct location *location)
{
	while (location->count > facts.setup.age + 1 ||
	       (location->count > 1 && all_hold(&location->stores[1].seen)))
		drop_oldest(location);
}

void stores_discard(u64 address, u64 size)
{
	unsigned int index = location_at(address).stores - facts.stores;

	while (index < facts.store_count && facts.stores[index].address - address < size)
		REMOVE_ROW(facts.stores, facts.store_count, index);
}

void stores_trim(void)
{
	for (unsigned int i = 0; i < facts.store_count;) {
		struct location location = location_at(facts.stores[i].address);
		struct store *oldest = location.stores;

		location_trim(&location);
		i += location.count;
		if (!all_hold(&oldest->seen))
			continue;
		holders_fill(&oldest->seen, true);
		oldest->is_update = false;
		if (location.count == 1)
			REMOVE_ROW(facts.stores, facts.store_count, --i);
	}
}
