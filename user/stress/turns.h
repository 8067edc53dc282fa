/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the workloads of objects that are entered and left have in common.
 */
#ifndef SYNCDEMO_TURNS_H
#define SYNCDEMO_TURNS_H

#include "stress.h"

#define TURNS_PER_WRITE 4 /* at a reader-writer lock */

struct turns {
	unsigned int room_for; /* a thread that must be alone weighs this much, and others 1 */
	struct order *order; /* only where there is room for one */
	struct calls *calls; /* likewise, and only while no call is given up */

	atomic_uint inside __aligned(64);
	atomic_ullong updates;
	/* Guarded by nothing but the object under test. */
	u64 plain_count;
	bool taken; /* a monitor's resource is in use, or on its way to a waiter */
	unsigned int users; /* of that resource */
};

void begin_turns(struct trial *trial);
void end_turns(struct trial *trial);

unsigned int units_for(const struct trial *trial);
void report_crowding(struct worker *worker);

/* At the end: are all units back, and all updates to a plain counter there? */
void judge_remains(struct trial *trial, u64 updates, u64 plain_count);

/* Gives false if the trial is over. */
bool enter_and_stay(struct worker *worker, unsigned int command, unsigned int weight);
void stay_alone(struct worker *worker);

#endif /* SYNCDEMO_TURNS_H */
