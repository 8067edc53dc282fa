// SPDX-License-Identifier: GPL-2.0
/*
 * From what a run saw to its verdicts. Only an observation makes one "violated".
 */
#include <stdarg.h>

#include "stress.h"

__printf(3, 0) static void abort_trial(struct trial *trial, char **first_reason, const char *format,
				       va_list args)
{
	if (!*first_reason && vasprintf(first_reason, format, args) < 0)
		fail("out of memory");
	trial->abort = true;
	trial->stop = true;
}

void trial_violated(struct trial *trial, unsigned int property, const char *format, ...)
{
	struct finding *finding = &trial->result->findings[__builtin_ctz(property)];
	va_list args;

	va_start(args, format);
	pthread_mutex_lock(&trial->result->lock);
	finding->verdict = VERDICT_VIOLATED;
	abort_trial(trial, &finding->detail, format, args);
	pthread_mutex_unlock(&trial->result->lock);
	va_end(args);
}

void trial_cut_short(struct trial *trial, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	pthread_mutex_lock(&trial->result->lock);
	abort_trial(trial, &trial->result->cut_short, format, args);
	pthread_mutex_unlock(&trial->result->lock);
	va_end(args);
}

u64 total_ops(const struct stress_result *result)
{
	u64 ops = 0;

	for (unsigned int i = 0; i < result->thread_count; i++)
		ops += result->threads[i].ops;
	return ops;
}

/* What the subject sets out to have, as far as a run can see it: none can see starvation. */
static unsigned int judged_properties(const struct stress_result *result)
{
	unsigned int unseen = result->unjudged | SYNCDEMO_STARVATION_FREEDOM;

	return (result->entry.claims & ~unseen) | result->entry.flaws;
}

static const char *reason_for_doubt(const struct stress_result *result, unsigned int property,
				    bool stopped_early)
{
	if (result->cut_short)
		return result->cut_short;
	if (stopped_early)
		return "the run stopped at the other violation";
	if (result->entry.flaws & property)
		return "it has a known flaw that this run missed; try 'syncdemo check'";
	if (result->thread_count > 1 && !result->contended)
		return "the threads never met; try a longer --duration";
	if (property == SYNCDEMO_FIFO && result->thread_count > 1 && !result->order_seen)
		return "no waiter's turn could be watched; try a longer --duration";
	return NULL;
}

void conclude(struct stress_result *result, const struct cpu_list *cpus)
{
	const char *where = cpus->count == 1 && result->thread_count > 1 ? " on one CPU" : "";
	bool stopped_early = overall_verdict(result) == VERDICT_VIOLATED;
	struct figure ops = format_count(total_ops(result));

	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++) {
		struct finding *finding = &result->findings[bit];
		const char *doubt;

		if (finding->detail || !(judged_properties(result) & 1U << bit))
			continue;
		doubt = reason_for_doubt(result, 1U << bit, stopped_early);
		finding->verdict = doubt ? VERDICT_INCONCLUSIVE : VERDICT_OK;
		finding->detail = xasprintf("no violation in %s operations%s%s%s", ops.text, where,
					    doubt ? ", but " : "", doubt ?: "");
	}
}

enum verdict overall_verdict(const struct stress_result *result)
{
	enum verdict verdict = VERDICT_OK;

	for (unsigned int bit = 0; bit < PROPERTY_SLOTS; bit++)
		verdict = worse_verdict(verdict, result->findings[bit].verdict);
	return verdict;
}
