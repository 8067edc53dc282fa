/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_SLEEPERS_H
#define SYNCDEMO_SLEEPERS_H

#include <machine.h>

#include "seat.h"

/* The seats of one object that are asleep, or about to be, by what wakes them. */
struct sleepers {
	struct machine_lock lock; /* guards the rest; nests inside the object's guard */
	unsigned int listed; /* also read without the lock */
	unsigned int unwoken; /* also read without the lock, as a hint */
	bool change_alike; /* all on the change list have one and the same watch */
	struct list_head any_write;
	struct list_head change;
	unsigned int bucket_count; /* a power of two */
	struct list_head *buckets; /* hashed by word and wanted value */
} __aligned(64);

int sleepers_init(struct sleepers *sleepers, unsigned int seats);
void sleepers_destroy(struct sleepers *sleepers);
void sleepers_add_for_value(struct seat *seat, const word *w, unsigned int value);
void sleepers_add_for_any_write(struct seat *seat);
void sleepers_narrow_to_watch(struct seat *seat);
void sleepers_remove(struct seat *seat);
void sleepers_wake_listed(struct seat *seat);

#endif /* SYNCDEMO_SLEEPERS_H */
