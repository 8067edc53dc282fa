// SPDX-License-Identifier: GPL-2.0
/*
 * The verdicts of one check, with its bounds, as text or JSON.
 */
#include "analysis.h"
#include "judge.h"

static const char *memory_name(void)
{
	return model.options.tso ? "tso" : "sc";
}

static const char *fairness_name(void)
{
	return model.options.strong ? "strong" : "weak";
}

static bool is_claimed(unsigned int bit)
{
	return model.entry.claims & 1U << bit;
}

static void print_bounds(const struct rulings *rulings)
{
	put_printable(stdout, model.entry.name);
	printf(": %s, %u thread%s, %s memory, %s fairness%s\n", kind_name(model.entry.kind),
	       model.threads, model.threads == 1 ? "" : "s", memory_name(), fairness_name(),
	       model.options.abandon ? ", any wait may be abandoned" : "");
	printf("  %s states and %s steps in %.2f s; ", format_count(graph.states.count).text,
	       format_count(graph.edge_count).text, rulings->seconds);
	if (model.client->once)
		fputs("each thread runs once", stdout);
	else if (model.rounds)
		printf("BOUNDED to %u round%s a thread%s", model.rounds,
		       model.rounds == 1 ? "" : "s",
		       model.options.rounds ? "" : ", since a word grows without end");
	else
		fputs("threads loop for ever", stdout);
	if (model.options.tso)
		printf("; store buffers hold %d", BUFFER_SIZE);
	puts(model.entry.traits & SYNCDEMO_TRAIT_TIMED ?
		     "; assuming that a delay outlasts a store" :
		     "");
}

static void print_verdict(unsigned int bit, const struct ruling *ruling)
{
	printf("  %-19s %s%s%s", property_name(1U << bit), colour_of(ruling->verdict),
	       verdict_name(ruling->verdict), colour_off());
	if (ruling->failure)
		printf(": %s", ruling->failure);
	if (ruling->verdict == VERDICT_INCONCLUSIVE)
		printf(": %s", ruling->sentence);
	puts(is_claimed(bit) ? "" : " (not claimed)");
}

static void print_counterexample(unsigned int bit, const struct ruling *ruling)
{
	printf("\n  Why %s fails: ", property_name(1U << bit));
	put_printable(stdout, ruling->sentence);
	puts(".\n");
	print_trace(stdout, &ruling->path);
}

/* Each broken claim gets its counterexample; with none, the first other violation does. */
static void print_counterexamples(const struct rulings *rulings)
{
	bool claim_broken = claimed_verdict(rulings) == VERDICT_VIOLATED;

	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++) {
		if (rulings->of[bit].verdict != VERDICT_VIOLATED ||
		    (claim_broken && !is_claimed(bit) && graph.end != SEARCH_FAILED))
			continue;
		print_counterexample(bit, &rulings->of[bit]);
		if (!claim_broken)
			return;
	}
}

void print_rulings(const struct rulings *rulings, bool with_counterexamples)
{
	print_bounds(rulings);
	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++)
		if (model.examined & 1U << bit)
			print_verdict(bit, &rulings->of[bit]);
	if (rulings->worst_overtaking == UNBOUNDED)
		printf("  %-19s unbounded\n", "worst overtaking");
	else if (rulings->worst_overtaking != NOT_COUNTED)
		printf("  %-19s %d\n", "worst overtaking", rulings->worst_overtaking);
	if (model.client->report)
		model.client->report(NULL);
	if (with_counterexamples || claimed_verdict(rulings) == VERDICT_VIOLATED)
		print_counterexamples(rulings);
}

static void add_bounds(struct json_object *bounds)
{
	json_set_int(bounds, "threads", model.threads);
	json_set_text(bounds, "memory", memory_name());
	json_set_text(bounds, "fairness", fairness_name());
	json_set_bool(bounds, "abandon", model.options.abandon);
	json_set_bool(bounds, "timing_assumed", model.entry.traits & SYNCDEMO_TRAIT_TIMED);
	json_set_int(bounds, "counter_range", model.counter_range);
	if (model.rounds || model.client->once)
		json_set_int(bounds, "rounds", model.client->once ? 1 : model.rounds);
	if (model.options.tso)
		json_set_int(bounds, "store_buffer", BUFFER_SIZE);
}

static void add_property(struct json_object *json, unsigned int bit, const struct ruling *ruling)
{
	json_set_text(json, "verdict", verdict_name(ruling->verdict));
	json_set_bool(json, "claimed", is_claimed(bit));
	if (ruling->failure)
		json_set_text(json, "failure", ruling->failure);
	if (ruling->sentence)
		json_set_text(json, "detail", ruling->sentence);
	if (ruling->verdict == VERDICT_VIOLATED)
		trace_to_json(json_set_object(json, "counterexample"), &ruling->path);
}

void rulings_to_json(struct json_object *json, const struct rulings *rulings)
{
	struct json_object *properties, *outline;
	u32 states, transitions;

	json_set_text(json, "name", model.entry.name);
	json_set_text(json, "kind", kind_name(model.entry.kind));
	json_set_text(json, "verdict", verdict_name(claimed_verdict(rulings)));
	add_bounds(json_set_object(json, "bounds"));
	json_set_bool(json, "complete", graph.end == SEARCH_COMPLETE);
	json_set_int(json, "states", graph.states.count);
	json_set_int(json, "transitions", (int64_t)graph.edge_count);
	json_set_real(json, "seconds", rulings->seconds);
	json_set_int(json, "bytes", (int64_t)graph_bytes());
	if (count_outline(&states, &transitions)) {
		outline = json_set_object(json, "outline");
		json_set_int(outline, "states", states);
		json_set_int(outline, "transitions", transitions);
	}
	if (rulings->worst_overtaking != NOT_COUNTED)
		json_set_bool(json, "overtaking_bounded", rulings->worst_overtaking != UNBOUNDED);
	if (rulings->worst_overtaking >= 0)
		json_set_int(json, "worst_overtaking", rulings->worst_overtaking);

	properties = json_set_object(json, "properties");
	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++)
		if (model.examined & 1U << bit)
			add_property(json_set_object(properties, property_name(1U << bit)), bit,
				     &rulings->of[bit]);
	if (model.client->report)
		model.client->report(json);
}
