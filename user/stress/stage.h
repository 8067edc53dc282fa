/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A problem on real threads. The stage is what they share, and an actor is one
 * of them. One that ends is played again and again, in episodes.
 */
#ifndef SYNCDEMO_STAGE_H
#define SYNCDEMO_STAGE_H

#include <setjmp.h>

#include "scenario/scenario.h"
#include "stress.h"

struct actor {
	struct stage *stage;
	struct worker *worker;
	unsigned int index;
	bool in_round; /* it has taken a step of its present round */
	bool judging; /* it holds stage.judge */
	bool finishing; /* it is in the problem's finish() */
	unsigned int held; /* the properties that it has seen hold */
	u64 overlaps; /* times that another moved between two steps of one of its rounds */
	jmp_buf unwind;
	struct handle seats[SCENARIO_MAX_OBJECTS];
} __aligned(64);

/**
 * struct stage - one run of a scenario
 * @scenario: what is played
 * @trial: its stop flag unwinds each actor at its next step
 * @route: to its objects
 * @last_mover: the actor that took the latest step
 * @interval: guards @objects, @episode and @ended
 * @next_episode: signalled when @episode changes or the trial stops
 * @objects: as @scenario lists them; each episode has new ones
 * @episode: how many are over
 * @ended: the actors that wait for the next episode, a bit each
 * @judge: guards the tallies
 * @cells: the words and tallies
 * @actors: one for each thread
 */
struct stage {
	const struct scenario *scenario;
	struct trial *trial;
	const struct route *route;
	atomic_uint last_mover;
	u32 ended;
	pthread_mutex_t interval;
	pthread_cond_t next_episode;
	struct handle objects[SCENARIO_MAX_OBJECTS];
	u64 episode;
	pthread_mutex_t judge;
	atomic_uint cells[SCENARIO_MAX_CELLS];
	struct actor actors[MAX_THREADS];
};

/* stage.c */
struct stage *stage_create(const struct scenario *scenario, struct trial *trial);
void stage_stop(struct stage *stage);
void stage_destroy(struct stage *stage);
void stage_end_part(struct actor *actor);

/* actor.c. actor_play() returns once the stage is stopped and its wait interrupted. */
void actor_play(struct actor *actor);
void actor_finish(struct actor *actor);

/* stress.c. The first gives the number of threads, or fails if @options will not do. */
unsigned int vet_problem_for_stress(const struct problem *problem,
				    const struct stress_options *options);
void stress_problem(struct stress_result *result, const struct problem *problem,
		    const struct stress_options *options);

#endif /* SYNCDEMO_STAGE_H */
