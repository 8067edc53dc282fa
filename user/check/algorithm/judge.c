// SPDX-License-Identifier: GPL-2.0
/*
 * The search with real arithmetic comes first, and if it ends it is the only one. If
 * something grows, these follow as they are needed:
 *
 *  - narrowed counters, which give "for ever" if the real search and the leaps agree;
 *  - bounded rounds, if the real search has not got through enough turns;
 *  - folded words, which can only suggest a cycle.
 */
#include <stdlib.h>

#include "common/stop.h"
#include "judge.h"
#include "leaps.h"
#include "slots.h"

#define LIVENESS (SYNCDEMO_PROGRESS | SYNCDEMO_STARVATION_FREEDOM)

/* The table of worst_overtaking() doubles with each thread. */
#define MAX_THREADS_COUNTED 4

/* Fewer than this for each thread are no bound to speak of. */
#define MIN_TURNS 2
/* With fewer than this, a thread that merely waits its turn may seem stuck. */
#define MIN_TURNS_TO_SEEM_STUCK 4

#define MAX_ROUNDS 64

/* One figure under a bound, and under twice that bound. */
struct doubling {
	u32 before, after;
};

/**
 * struct evidence - what the searches with real arithmetic have shown, short of a violation
 * @growth: a sentence on what grows
 * @far_doubt: a sentence on why the code may fail at a high count, or NULL
 * @shortfall: the limit that the last has reached, or NULL
 * @turns: every run of so many was searched; or -1
 * @seems_stuck: within those turns, some thread had no way on
 * @wait: longest_wait()
 * @overtaking: worst_overtaking()
 */
struct evidence {
	char *growth;
	char *far_doubt;
	const char *shortfall;
	long turns;
	bool seems_stuck;
	struct doubling wait, overtaking;
};

static const struct horizon whole_graph;

static bool is_steady(struct doubling figure)
{
	return figure.before == figure.after && figure.after < NOT_COUNTED;
}

static bool is_open(const struct judgement *judgement, unsigned int property)
{
	return model.examined & property & ~violated_in(judgement);
}

static bool is_too_short_to_tell(const struct evidence *evidence)
{
	return evidence->turns < MIN_TURNS_TO_SEEM_STUCK * model.threads;
}

static bool must_stop(const struct judgement *judgement)
{
	return judgement->failed || judgement->refusal.sentence || stop_requested();
}

static u32 count_overtaking(bool is_overtaken, const struct horizon *horizon)
{
	if (!(model.examined & SYNCDEMO_FIFO) || !model.client->optional)
		return NOT_COUNTED;
	if (!is_overtaken)
		return 0;
	return model.threads > MAX_THREADS_COUNTED ? NOT_COUNTED :
						     measure_threads(worst_overtaking, horizon);
}

static unsigned int properties_in(const struct findings *findings)
{
	unsigned int properties = 0;

	for (size_t i = 0; i < findings->count; i++)
		properties |= property_of(&findings->list[i]);
	return properties;
}

static struct size size_of_graph(void)
{
	struct size size = { graph.states.count, graph.edge_count, .bytes = graph_bytes() };

	size.has_outline = !model.merges_loads &&
			   count_outline(&size.outline_states, &size.outline_transitions);
	return size;
}

static const struct search *search_with(struct judgement *judgement, struct findings *findings,
					unsigned int settled)
{
	bool is_rung = model.rounds && !model.options.rounds;
	const struct search *search = explore(is_rung ? MERGE_ALWAYS : MERGE_IF_LARGE);

	judgement->effort += graph.states.count;
	if (model.memory->bound_reached && model.arithmetic != ARITHMETIC_FOLDED)
		judgement->memory_bound_reached |= model.memory->bound_reached();
	examine_graph(findings, settled);
	if (model.options.draws && !model.is_drawn && graph.end <= SEARCH_FAILED)
		print_outline_dot(findings);
	return search;
}

static const struct search *search_really(struct judgement *judgement, struct evidence *evidence,
					  unsigned int rounds)
{
	const struct search *search;
	struct findings findings;
	bool at_limit;

	model.rounds = rounds;
	model_set_arithmetic(ARITHMETIC_REAL);
	search = search_with(judgement, &findings, violated_in(judgement));
	at_limit = graph.end != SEARCH_OUT_OF_STATES ||
		   graph.states.count > model.options.budget.states;
	evidence->shortfall = graph.end > SEARCH_FAILED && at_limit ? graph_shortfall() : NULL;
	if (search->growth.values) {
		free(evidence->growth);
		evidence->growth = describe_growth(&search->growth);
		plan_folding();
	}
	if (graph.end <= SEARCH_FAILED || !judgement->size.states)
		judgement->size = size_of_graph();
	if (!rule_on(judgement, &findings))
		fail("a run of %s does not repeat itself, so the code depends on something besides its words",
		     model.entry.name);
	findings_free(&findings);
	return search;
}

/* What held under the bound is kept, and the figures under @horizon become the newer ones. */
static void measure(const struct judgement *judgement, struct evidence *evidence,
		    const struct horizon *horizon)
{
	evidence->wait.before = evidence->wait.after;
	evidence->overtaking.before = evidence->overtaking.after;
	if (is_open(judgement, SYNCDEMO_STARVATION_FREEDOM))
		evidence->wait.after = measure_threads(longest_wait, horizon);
	evidence->overtaking.after = count_overtaking(!is_open(judgement, SYNCDEMO_FIFO), horizon);
}

static void measure_turns(const struct judgement *judgement, struct evidence *evidence,
			  const struct search *search)
{
	struct horizon half = { search->distances, search->turns / 2 };

	evidence->turns = search->turns;
	if (search->turns < 0)
		return;
	measure(judgement, evidence, &half);
	measure(judgement, evidence, &(struct horizon){ search->distances, search->turns });
	if (can_hide_deadlock(model.client) && !model.rounds)
		evidence->seems_stuck = may_be_stuck(&half);
}

/* Doubles the rounds, at least once and then while the budget lasts. */
static void raise_rounds(struct judgement *judgement, struct evidence *evidence)
{
	u64 earlier_states = 0;

	evidence->wait.after = NOT_COUNTED;
	evidence->overtaking.after = NOT_COUNTED;
	for (unsigned int rounds = 1; !must_stop(judgement); rounds *= 2) {
		u64 states, allowed;

		search_really(judgement, evidence, rounds);
		if (graph.end != SEARCH_COMPLETE)
			break;
		judgement->rounds = rounds;
		measure(judgement, evidence, &whole_graph);
		states = graph.states.count;
		/* A wait may need more rounds to reach its longest. */
		allowed = is_open(judgement, SYNCDEMO_STARVATION_FREEDOM) &&
					  !is_steady(evidence->wait) && !model.in_haste ?
				  8 * ENDLESS_STATES :
				  ENDLESS_STATES;
		if (is_settled(judgement) || rounds >= MAX_ROUNDS ||
		    (earlier_states && states * states / earlier_states > allowed))
			break;
		earlier_states = states;
	}
}

/* The user has bounded the rounds. Twice as many are searched only to judge starvation. */
static void double_given_rounds(struct judgement *judgement, struct evidence *evidence)
{
	judgement->rounds = model.rounds;
	measure(judgement, evidence, &whole_graph);
	judgement->overtaking = evidence->overtaking.after;
	if (!is_open(judgement, SYNCDEMO_STARVATION_FREEDOM) || !model.client->independent ||
	    is_settled(judgement))
		return;
	model.rounds *= 2;
	explore(MERGE_AS_BEFORE);
	if (graph.end == SEARCH_COMPLETE)
		measure(judgement, evidence, &whole_graph);
}

/* Only a real search that has seen a thread stuck can bear out that it never gets on. */
static bool rule_on_shortcut(struct judgement *judgement, const struct evidence *evidence,
			     struct findings *findings)
{
	bool credible;

	for (size_t i = 0; i < findings->count; i++)
		findings->list[i].found = findings->list[i].kind != FOUND_STUCK ||
					  evidence->seems_stuck;
	model_set_arithmetic(ARITHMETIC_REAL);
	forget_states();
	credible = rule_on(judgement, findings);
	findings_free(findings);
	return credible;
}

static bool narrowing_misses_words(void)
{
	for (u32 slot = 0; slot < slot_count; slot++)
		if (slots[slot].arithmetics == 1U << ARITHMETIC_REAL)
			return true;
	return false;
}

/* Gives true if the search with narrowed counters ends, and the real one agrees with it. */
static bool close_by_narrowing(struct judgement *judgement, struct evidence *evidence)
{
	struct findings findings;
	unsigned int found;
	u32 overtaking = NOT_COUNTED;
	struct size size = {};
	bool agrees;

	model.rounds = 0;
	model_set_arithmetic(ARITHMETIC_NARROWED);
	search_with(judgement, &findings, 0);
	found = properties_in(&findings);
	agrees = graph.end == SEARCH_COMPLETE && !(violated_in(judgement) & ~found) &&
		 !narrowing_misses_words() &&
		 (!evidence->seems_stuck || is_too_short_to_tell(evidence) ||
		  found & SYNCDEMO_PROGRESS);
	if (agrees && is_open(judgement, SYNCDEMO_STARVATION_FREEDOM & ~found) &&
	    evidence->turns >= 0 && !is_steady(evidence->wait))
		agrees = evidence->wait.after <= measure_threads(longest_wait, &whole_graph);
	if (agrees) {
		overtaking = count_overtaking(found & SYNCDEMO_FIFO, &whole_graph);
		size = size_of_graph();
	}
	if (!rule_on_shortcut(judgement, evidence, &findings)) {
		judgement->narrowing_misleads = true;
		return false;
	}
	if (agrees && !is_settled(judgement)) {
		evidence->far_doubt = doubt_from_leaps(violated_in(judgement));
		agrees = !evidence->far_doubt;
	}
	if (agrees) {
		judgement->agreed_turns = evidence->turns < 0 ? 0 : evidence->turns;
		judgement->overtaking = overtaking;
		judgement->size = size;
	}
	return agrees;
}

static void fold(struct judgement *judgement, const struct evidence *evidence)
{
	struct budget budget = model.options.budget;
	struct findings findings;

	model.rounds = 0;
	model_set_arithmetic(ARITHMETIC_FOLDED);
	if (budget.states > ENDLESS_STATES)
		model.options.budget.states = ENDLESS_STATES;
	search_with(judgement, &findings, violated_in(judgement) | ~LIVENESS);
	model.options.budget = budget;
	rule_on_shortcut(judgement, evidence, &findings);
}

static bool is_bounded(const struct judgement *judgement)
{
	return judgement->turns || judgement->rounds;
}

/* Why a bound says nothing of @property, or NULL if it does. */
static const char *doubt_on(const struct judgement *judgement, const struct evidence *evidence,
			    unsigned int property)
{
	if (!model.client->independent && (!judgement->turns || model.options.rounds))
		return "these threads depend on each other, and their rounds are bounded";
	if (can_hide_deadlock(model.client) && is_too_short_to_tell(evidence))
		return "too few turns were searched to tell whether a thread is stuck";
	if (evidence->seems_stuck)
		return "a thread seems to be stuck while others go on, but only an end of the search could show it";
	if (property == SYNCDEMO_PROGRESS || is_steady(evidence->wait))
		return NULL;
	if (evidence->wait.before == NOT_COUNTED)
		return "a bound cannot show starvation, and the search with twice the bound did not end";
	return "a bound cannot show starvation, and the worst overtaking rises with the bound";
}

static void doubt(struct judgement *judgement, const struct evidence *evidence,
		  unsigned int properties, const char *why)
{
	char *text = xasprintf("%s%s%s", why, evidence->growth ? "; " : "", evidence->growth ?: "");

	result_doubt(&judgement->result, properties & model.examined, text);
	free(text);
}

static void state_bounds(struct judgement *judgement, const struct evidence *evidence)
{
	char *text;

	for (unsigned int property = SYNCDEMO_PROGRESS; property & LIVENESS; property <<= 1)
		if (doubt_on(judgement, evidence, property))
			doubt(judgement, evidence, property,
			      doubt_on(judgement, evidence, property));
	if (is_steady(evidence->overtaking))
		judgement->overtaking = evidence->overtaking.after;
	if (judgement->turns)
		text = xasprintf("for %s turns", format_count(judgement->turns).text);
	else
		text = xasprintf("for %u round%s a thread", judgement->rounds,
				 judgement->rounds == 1 ? "" : "s");
	result_bound(&judgement->result, model.examined, text);
	if (evidence->growth && !model.options.rounds)
		result_note(&judgement->result, "%-19s %s", "bounded because", evidence->growth);
	if (evidence->far_doubt)
		result_note(&judgement->result, "%-19s %s", "not for ever", evidence->far_doubt);
	if (judgement->narrowing_misleads && !is_settled(judgement))
		result_note(
			&judgement->result,
			"for a verdict that holds for ever, and past 2^32, count with wrap() and compare with reached()");
	free(text);
}

static void state_shortfall(struct judgement *judgement, const struct evidence *evidence)
{
	char *text;

	if (stop_requested())
		text = xasprintf("the search was interrupted");
	else if (evidence->shortfall)
		text = xasprintf("%s; raise it, or use fewer --threads or --rounds",
				 evidence->shortfall);
	else
		text = xasprintf("the search would not end");
	doubt(judgement, evidence, model.examined, text);
	free(text);
}

/* Gives true if the verdicts hold for ever after all. */
static bool judge_growth(struct judgement *judgement, struct evidence *evidence,
			 const struct search *search)
{
	bool is_local = search->growth.is_local && !model.wraps;
	bool may_shorten = !model.client->once && !model.options.rounds;

	plan_leaps();
	measure_turns(judgement, evidence, search);
	if (!is_settled(judgement))
		rule_on_walk(judgement);
	if (may_shorten && model.wraps && !must_stop(judgement) &&
	    close_by_narrowing(judgement, evidence))
		return true;

	if (evidence->turns >= MIN_TURNS * model.threads && !model.client->once)
		judgement->turns = evidence->turns;
	else if (may_shorten && !is_local && !is_settled(judgement))
		raise_rounds(judgement, evidence);

	if (may_shorten && !is_local && !must_stop(judgement) && !model.options.draws &&
	    (!is_bounded(judgement) ||
	     doubt_on(judgement, evidence,
		      model.examined & SYNCDEMO_STARVATION_FREEDOM ?: SYNCDEMO_PROGRESS)))
		fold(judgement, evidence);
	return false;
}

void judge_within_bound(struct judgement *judgement)
{
	struct evidence evidence = { .turns = -1,
				     .wait = { NOT_COUNTED, NOT_COUNTED },
				     .overtaking = { NOT_COUNTED, NOT_COUNTED } };
	const struct search *search;
	bool for_ever = false;

	judgement_begin(judgement);
	search = search_really(judgement, &evidence, model.client->once ? 0 : model.options.rounds);
	if (!must_stop(judgement) && search->growth.values) {
		for_ever = judge_growth(judgement, &evidence, search);
	} else if (!must_stop(judgement) && graph.end == SEARCH_COMPLETE) {
		for_ever = !model.rounds;
		if (for_ever)
			judgement->overtaking = count_overtaking(!is_open(judgement, SYNCDEMO_FIFO),
								 &whole_graph);
		else
			double_given_rounds(judgement, &evidence);
	}

	judgement->result.complete = !judgement->failed && (for_ever || is_bounded(judgement));
	if (judgement->result.complete)
		result_doubt(&judgement->result, model.untested,
			     "no thread comes to a statement that tests it");
	if (judgement->result.complete && !for_ever)
		state_bounds(judgement, &evidence);
	else if (!for_ever && !judgement->failed)
		state_shortfall(judgement, &evidence);
	free(evidence.growth);
	free(evidence.far_doubt);
}
