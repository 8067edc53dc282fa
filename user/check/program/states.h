/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A program's states. Each is one number to the engine: that of a *variant*, which is a
 * position with a ledger.
 */
#ifndef SYNCDEMO_PROGRAM_STATES_H
#define SYNCDEMO_PROGRAM_STATES_H

#include "process/step.h"

enum {
	VARIANT_EXITED,
	VARIANT_LOST, /* to a violation or a bound */
	FIRST_VARIANT,
};

void states_begin(bool with_ledgers, bool merging);
size_t states_bytes(void);
u32 position_count(void);

/* Saves the state that is in memory, which a step from @origin has led to. */
u32 state_save(u32 past, u32 origin);
void state_load(u32 variant);
u32 thread_number(u32 variant, unsigned int thread); /* see saved_thread() */
void load_first_state(void);

/* Is the program still running in this state of the graph? Only then has it threads. */
bool is_running(u32 state);
u64 live_threads(u32 state);
const struct thread *thread_in(u32 state, unsigned int thread);

#endif /* SYNCDEMO_PROGRAM_STATES_H */
