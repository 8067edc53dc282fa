/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The words that threads have used so far. Each has a slot in the states' memory.
 */
#ifndef SYNCDEMO_SLOTS_H
#define SYNCDEMO_SLOTS_H

#include "check/memory/values.h"
#include "model.h"

struct slot {
	const word *w;
	unsigned int object; /* its index + 1, or 0 for a cell or a guard */
	unsigned int initial;
	unsigned int owner; /* of a private word: the thread + 1 */
	bool accessed; /* as a shared word */
	bool exposed; /* accessed outside the guard */
	bool merged; /* accessed inside it, as part of a larger step */
	bool grows; /* it has held too many values to be finite */
	u64 seen; /* a bit for each value held, modulo 64 */
};

extern struct slot slots[MAX_SLOTS];
extern u32 slot_count, growing_slots;

/* Gives false if @w is no word of the model. */
bool slot_of(const word *w, u32 *slot);
void slot_saw(u32 slot, u32 value);
void slots_clear(void);

/* names.c. As the source would have it, with the indexes filled in; free() it. */
char *slot_name(u32 slot, const struct site *site);

#endif /* SYNCDEMO_SLOTS_H */
