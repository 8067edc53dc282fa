/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The words that threads have used so far. Each has a slot in the states' memory.
 */
#ifndef SYNCDEMO_MEMORY_H
#define SYNCDEMO_MEMORY_H

#include "model.h"

#define MAX_SLOTS 8192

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
extern u32 slot_count;

/* Gives false if @w is no word of the model. */
bool slot_of(const word *w, u32 *slot);
void slots_clear(void);

/* names.c. As the source would have it, with the indexes filled in; free() it. */
char *slot_name(u32 slot, const struct site *site);

#endif /* SYNCDEMO_MEMORY_H */
