/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A value for each slot, with a number for each such set of values. A value is kept
 * XOR the word's first, so a slot that is new is right in every older set, and set 0
 * is the first state's.
 */
#ifndef SYNCDEMO_VALUES_H
#define SYNCDEMO_VALUES_H

#include "check/engine/intern.h"

#define MAX_SLOTS 8192

struct values {
	struct intern sets;
	u32 number; /* of the open set */
	bool changed; /* then the open set is in @changes */
	size_t length; /* of @changes; the rest is taken as 0 */
	u32 changes[MAX_SLOTS];
};

void values_begin(struct values *values);
void values_write(struct values *values, u32 slot, u32 initial, u32 value);

/* Gives the number of the open set. */
u32 values_close(struct values *values);

static inline void values_open(struct values *values, u32 number)
{
	values->number = number;
	values->changed = false;
}

static inline u32 values_at(const struct values *values, u32 number, u32 slot, u32 initial)
{
	size_t length;
	const u32 *changes = interned(&values->sets, number, &length);

	return (slot < length ? changes[slot] : 0) ^ initial;
}

static inline u32 values_read(const struct values *values, u32 slot, u32 initial)
{
	if (!values->changed)
		return values_at(values, values->number, slot, initial);
	return (slot < values->length ? values->changes[slot] : 0) ^ initial;
}

#endif /* SYNCDEMO_VALUES_H */
