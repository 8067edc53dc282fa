/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A state of the whole system, and one step from it.
 */
#ifndef SYNCDEMO_STEP_H
#define SYNCDEMO_STEP_H

#include "thread.h"

#define BUFFER_SIZE 4

/* Only as many of the parts as there are actors belong to it. */
struct state {
	u32 memory;
	u32 parts[2 * MODEL_MAX_THREADS]; /* each thread's point, then its store buffer */
};

/* The threads and, under TSO, after them their store buffers. */
static inline unsigned int actor_count(void)
{
	return model.threads << model.options.tso;
}

/* One thing that happened in a step. A store buffer's has no request. */
struct deed {
	const struct point *point;
	u32 slot;
	u32 answer;
	u32 before, after; /* the word, as the thread sees it */
	bool buffered;
};

/**
 * struct step - a step to take, and what came of it
 * @actor: who takes it
 * @choice: which way to go at its one free choice
 * @witness: if set, is told each deed; and the code is run, not looked up
 * @choices: how many ways there were
 * @events: EVENT_* bits
 * @stale: what was learned makes earlier steps too coarse: search again
 * @endless: a word has held too many values: bound the rounds
 */
struct step {
	unsigned int actor;
	unsigned int choice;
	void (*witness)(const struct step *step, const struct deed *deed);
	unsigned int choices;
	unsigned int events;
	bool stale;
	bool endless;
};

void first_state(struct state *state,
		 void (*witness)(const struct step *step, const struct deed *deed));

/* Gives false, and leaves @state as it was, if the actor cannot move. */
bool take_step(struct state *state, struct step *step);

u32 value_in(const struct state *state, u32 slot);
size_t steps_bytes(void);
void steps_clear(void);

#endif /* SYNCDEMO_STEP_H */
