// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "intern.h"

void *grow(void *array, size_t *capacity, size_t count, size_t size)
{
	if (array && count <= *capacity)
		return array;
	*capacity = count + count / 2 + 16;
	return xreallocarray(array, *capacity, size);
}

static u64 hash(const u32 *key, size_t length)
{
	u64 sum = length;

	for (size_t i = 0; i < length; i++) {
		sum = (sum + key[i]) * 0x9e3779b97f4a7c15ULL;
		sum ^= sum >> 29;
	}
	return sum;
}

/* The place in the table that holds the key, or the empty one where it belongs. */
static u32 *place_of(const struct intern *set, const u32 *key, size_t length)
{
	for (size_t at = hash(key, length);; at++) {
		u32 *place = &set->table[at & (set->table_size - 1)];
		size_t other_length;
		const u32 *other;

		if (!*place)
			return place;
		other = interned(set, *place - 1, &other_length);
		if (other_length == length && !memcmp(other, key, length * sizeof(*key)))
			return place;
	}
}

static void double_table(struct intern *set)
{
	free(set->table);
	set->table_size = set->table_size ? 2 * set->table_size : 256;
	set->table = xcalloc(set->table_size, sizeof(*set->table));
	for (u32 number = 0; number < set->count; number++) {
		size_t length, at;
		const u32 *key = interned(set, number, &length);

		for (at = hash(key, length); set->table[at & (set->table_size - 1)]; at++)
			;
		set->table[at & (set->table_size - 1)] = number + 1;
	}
}

u32 intern(struct intern *set, const u32 *key, size_t length)
{
	u32 *place;

	if (set->count >= set->table_size / 2)
		double_table(set);
	place = place_of(set, key, length);
	if (*place)
		return *place - 1;

	set->values = grow(set->values, &set->capacity, set->used + length, sizeof(*key));
	memcpy(set->values + set->used, key, length * sizeof(*key));
	if (!set->width) {
		set->starts = grow(set->starts, &set->starts_capacity, set->count + 2,
				   sizeof(*set->starts));
		set->starts[set->count] = set->used;
		set->starts[set->count + 1] = set->used + length;
	}
	set->used += length;
	*place = ++set->count;
	return *place - 1;
}

size_t intern_bytes(const struct intern *set)
{
	return (set->used + set->table_size) * sizeof(u32) +
	       (set->width ? 0 : set->count * sizeof(*set->starts));
}

void intern_clear(struct intern *set)
{
	free(set->values);
	free(set->starts);
	free(set->table);
	*set = (struct intern){};
}
