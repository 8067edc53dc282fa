// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <time.h>

#include "analysis.h"
#include "judge.h"

/* The table of worst_overtaking() doubles with each thread. */
#define MAX_THREADS_COUNTED 4

static struct ruling *ruling_on(struct rulings *rulings, unsigned int property)
{
	return &rulings->of[__builtin_ctz(property)];
}

/* Leaves open those of @properties that have no verdict yet. */
static void doubt(struct rulings *rulings, unsigned int properties, const char *why)
{
	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++) {
		if (properties & 1U << bit && property_name(1U << bit) &&
		    !rulings->of[bit].sentence) {
			rulings->of[bit].verdict = VERDICT_INCONCLUSIVE;
			rulings->of[bit].sentence = xasprintf("%s", why);
			model.examined |= 1U << bit;
		}
	}
}

static void judge_failure(struct rulings *rulings)
{
	u32 state = graph.states.count - 1;
	int thread = failed_thread(state_at(state));
	const struct request *request = &points[state_at(state)->parts[thread]].request;
	struct ruling *ruling = request->operand ? ruling_on(rulings, request->operand) :
						   &rulings->misuse;

	model.examined |= request->operand;
	ruling->verdict = VERDICT_VIOLATED;
	ruling->path = path_to(state);
	ruling->sentence = xasprintf("%s %s", thread_name(thread), request->site->text);
	doubt(rulings, model.examined, "the search stopped at the other violation");
}

/* Keeps @path if it is the first that shows the violation, or the shortest so far. */
static void offer(struct ruling *ruling, struct path *path, char *sentence)
{
	if (ruling->sentence && ruling->path.length <= path->length) {
		free(path->edges);
		free(sentence);
		return;
	}
	free(ruling->path.edges);
	free(ruling->sentence);
	*ruling =
		(struct ruling){ .verdict = VERDICT_VIOLATED, .sentence = sentence, .path = *path };
}

static void judge_starvation(struct ruling *ruling)
{
	struct path path;

	for (unsigned int thread = 0; thread < model.threads; thread++)
		if (find_starvation(&path, thread))
			offer(ruling, &path,
			      xasprintf(
				      "%s tries for ever and never gets through, though it is given its share of steps",
				      thread_name(thread)));
}

static void judge_order(struct rulings *rulings)
{
	struct ruling *ruling = ruling_on(rulings, SYNCDEMO_FIFO);
	struct path path;

	for (unsigned int victim = 0; victim < model.threads; victim++)
		for (unsigned int other = 0; other < model.threads; other++)
			if (other != victim && find_overtaking(&path, victim, other))
				offer(ruling, &path,
				      xasprintf(
					      "%s begins when %s is already waiting, and gets through first",
					      thread_name(other), thread_name(victim)));

	if (!ruling->sentence) {
		rulings->worst_overtaking = 0;
		return;
	}
	for (unsigned int victim = 0; victim < model.threads; victim++) {
		int worst = model.threads > MAX_THREADS_COUNTED ? NOT_COUNTED :
								  worst_overtaking(victim);

		if (worst == UNBOUNDED || worst > rulings->worst_overtaking)
			rulings->worst_overtaking = worst;
		if (worst == UNBOUNDED)
			break;
	}
}

static void judge_complete(struct rulings *rulings)
{
	struct ruling *progress = ruling_on(rulings, SYNCDEMO_PROGRESS);
	struct path path;

	for (unsigned int thread = 0; thread < model.threads; thread++) {
		if (find_bare_loop(&path, thread)) {
			offer(&rulings->misuse, &path,
			      xasprintf(
				      "%s loops without using the vocabulary to wait, so no signal could stop it in the kernel; wait with await(), and call retry() in every other loop",
				      thread_name(thread)));
			return;
		}
	}
	doubt(rulings, model.untested, "no thread comes to a statement that tests it");
	if (model.examined & SYNCDEMO_FIFO && model.client->optional)
		judge_order(rulings);

	if (model.rounds && !model.client->independent) {
		doubt(rulings, model.examined & (SYNCDEMO_PROGRESS | SYNCDEMO_STARVATION_FREEDOM),
		      "these threads depend on each other, and their rounds are bounded");
		return;
	}
	if (find_standstill(&progress->path))
		explain_standstill(progress);
	if (model.examined & SYNCDEMO_STARVATION_FREEDOM)
		judge_starvation(ruling_on(rulings, SYNCDEMO_STARVATION_FREEDOM));
}

void judge(struct rulings *rulings)
{
	clock_t began = clock();

	*rulings = (struct rulings){ .worst_overtaking = NOT_COUNTED };
	explore();
	switch (graph.end) {
	case SEARCH_COMPLETE:
		judge_complete(rulings);
		break;
	case SEARCH_FAILED:
		judge_failure(rulings);
		break;
	case SEARCH_OUT_OF_STATES:
		doubt(rulings, model.examined,
		      "the search reached --max-states; raise it, or use fewer --threads or --rounds");
		break;
	case SEARCH_OUT_OF_MEMORY:
		doubt(rulings, model.examined,
		      "the search reached --max-memory; raise it, or use fewer --threads or --rounds");
		break;
	}
	doubt(rulings, model.entry.claims & ~model.examined,
	      "the checker does not examine it for this kind of object, or with these --units");
	rulings->seconds = (double)(clock() - began) / CLOCKS_PER_SEC;
}

enum verdict claimed_verdict(const struct rulings *rulings)
{
	enum verdict verdict = graph.end == SEARCH_FAILED ? VERDICT_VIOLATED : VERDICT_OK;

	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++)
		if (model.entry.claims & 1U << bit)
			verdict = worse_verdict(verdict, rulings->of[bit].verdict);
	return verdict;
}

void rulings_free(struct rulings *rulings)
{
	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++) {
		free(rulings->of[bit].sentence);
		free(rulings->of[bit].path.edges);
	}
}
