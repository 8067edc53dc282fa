// SPDX-License-Identifier: GPL-2.0
#include "slots.h"

/* A word that has held this many values is taken to grow for ever. */
#define ENDLESS_VALUES 24

struct slot slots[MAX_SLOTS];
u32 slot_count, growing_slots;

static struct intern addresses;

static bool lies_in(const word *w, const void *start, size_t size)
{
	size_t offset = (uintptr_t)w - (uintptr_t)start;

	return offset < size && offset % sizeof(*w) == 0;
}

static bool locate(const word *w, struct slot *slot)
{
	if (lies_in(w, model.cells, sizeof(model.cells))) {
		slot->initial = w->value;
		return true;
	}
	for (unsigned int i = 0; i < model.object_count; i++) {
		const struct model_object *object = &model.objects[i];

		if (lies_in(w, object->object.shared, object->size)) {
			slot->object = i + 1;
			slot->initial = object->initial[w - (const word *)object->object.shared];
			return true;
		}
		if (w == &object->guard)
			return true;
	}
	return false;
}

bool slot_of(const word *w, u32 *slot)
{
	u32 address[2] = { (u32)(uintptr_t)w, (u32)((u64)(uintptr_t)w >> 32) };
	struct slot found = { .w = w };

	if (!locate(w, &found))
		return false;
	*slot = intern(&addresses, address, ARRAY_SIZE(address));
	if (*slot == MAX_SLOTS)
		fail("the checker takes at most %d words; use fewer --threads", MAX_SLOTS);
	if (*slot == slot_count)
		slots[slot_count++] = found;
	return true;
}

void slot_saw(u32 slot, u32 value)
{
	slots[slot].seen |= 1ULL << (value % 64);
	if (!slots[slot].grows && __builtin_popcountll(slots[slot].seen) >= ENDLESS_VALUES) {
		slots[slot].grows = true;
		growing_slots++;
	}
}

void slots_clear(void)
{
	growing_slots = 0;
	intern_clear(&addresses);
	slot_count = 0;
}
