// SPDX-License-Identifier: GPL-2.0
/*
 * Setting up a scenario's objects and words, and doing so again for each episode.
 */
#include <stdlib.h>

#include "stage.h"

static void make_object(struct stage *stage, unsigned int index)
{
	struct syncdemo_create request = stage->scenario->objects[index].request;
	int err;

	request.policy = stage->trial->request.policy;
	request.flags = stage->trial->request.flags;
	if (request.flags & SYNCDEMO_CREATE_JITTER)
		request.seed = stage->trial->request.seed + stage->episode + index;
	err = stage->route->create(&request, &stage->objects[index]);

	for (unsigned int i = 0; !err && i < request.seats; i++) {
		struct syncdemo_join join = { .flags = SYNCDEMO_JOIN_INDEX, .index = i };

		err = stage->route->join(&stage->objects[index], &join,
					 &stage->actors[i].seats[index]);
	}
	if (err)
		problem_refuse("cannot make '%s', a %s: %s; try fewer --threads or --units",
			       request.label, request.algorithm, strerror(-err));
}

static void set_up(struct stage *stage)
{
	const struct scenario *scenario = stage->scenario;

	for (unsigned int i = 0; i < scenario->object_count; i++)
		make_object(stage, i);
	for (unsigned int i = 0; i < scenario->cell_count; i++)
		atomic_init(&stage->cells[i], scenario->cells[i].initial);
}

static void strike(struct stage *stage)
{
	const struct scenario *scenario = stage->scenario;

	for (unsigned int i = 0; i < scenario->object_count; i++) {
		for (unsigned int seat = 0; seat < scenario->thread_count; seat++)
			stage->route->leave(&stage->actors[seat].seats[i]);
		stage->route->destroy(&stage->objects[i]);
	}
}

struct stage *stage_create(const struct scenario *scenario, struct trial *trial)
{
	struct stage *stage = own_lines(sizeof(*stage));

	*stage = (struct stage){
		.scenario = scenario,
		.trial = trial,
		.route = trial->options->route,
		.interval = PTHREAD_MUTEX_INITIALIZER,
		.next_episode = PTHREAD_COND_INITIALIZER,
		.judge = PTHREAD_MUTEX_INITIALIZER,
	};
	for (unsigned int i = 0; i < scenario->thread_count; i++) {
		stage->actors[i].stage = stage;
		stage->actors[i].index = i;
	}
	set_up(stage);
	return stage;
}

/* An actor that is unwound may leave others waiting for good, so all waits are ended. */
void stage_stop(struct stage *stage)
{
	pthread_mutex_lock(&stage->interval);
	stage->trial->abort = true;
	pthread_cond_broadcast(&stage->next_episode);
	pthread_mutex_unlock(&stage->interval);
}

void stage_destroy(struct stage *stage)
{
	strike(stage);
	free(stage);
}

/* Waits for the other actors. The last to end judges the episode and sets up the next. */
void stage_end_part(struct actor *actor)
{
	struct stage *stage = actor->stage;
	u32 everybody = UINT32_MAX >> (32 - stage->scenario->thread_count);
	u64 episode;

	pthread_mutex_lock(&stage->interval);
	episode = stage->episode;
	stage->ended |= 1U << actor->index;
	if (stage->ended == everybody) {
		/* finish() may unwind, so it runs with no lock held. */
		pthread_mutex_unlock(&stage->interval);
		actor_finish(actor);
		pthread_mutex_lock(&stage->interval);
		stage->episode++;
		stage->ended = 0;
		for (unsigned int i = 0; i < stage->scenario->thread_count; i++)
			stage->trial->workers[i].idle = false;
		strike(stage);
		set_up(stage);
		pthread_cond_broadcast(&stage->next_episode);
	}
	while (stage->episode == episode && trial_goes_on(stage->trial)) {
		actor->worker->idle = true;
		pthread_cond_wait(&stage->next_episode, &stage->interval);
	}
	pthread_mutex_unlock(&stage->interval);
}
