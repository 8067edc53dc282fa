// SPDX-License-Identifier: GPL-2.0
#include <syncdemo.h>

#include "verdict.h"

const char *const policy_names[POLICY_COUNT] = {
	[SYNCDEMO_WAIT_ADAPTIVE] = "adaptive",
	[SYNCDEMO_WAIT_SPIN] = "spin",
	[SYNCDEMO_WAIT_PARK] = "park",
};

static const struct {
	const char *name;
	enum exit_status status;
} verdicts[] = {
	[VERDICT_OK] = { "ok", EXIT_OK },
	[VERDICT_INCONCLUSIVE] = { "inconclusive", EXIT_INCONCLUSIVE },
	[VERDICT_VIOLATED] = { "violated", EXIT_VIOLATED },
};

static const struct {
	unsigned int bit;
	const char *name;
} properties[] = {
	{ SYNCDEMO_EXCLUSION, "exclusion" },
	{ SYNCDEMO_PROGRESS, "progress" },
	{ SYNCDEMO_STARVATION_FREEDOM, "starvation-freedom" },
	{ SYNCDEMO_FIFO, "fifo" },
	{ SYNCDEMO_CONSERVATION, "conservation" },
	{ SYNCDEMO_NO_EARLY_EXIT, "no-early-exit" },
	{ SYNCDEMO_ONE_LEADER, "one-leader" },
	{ SYNCDEMO_INVARIANT, "invariant" },
	{ SYNCDEMO_AGREEMENT, "agreement" },
	{ SYNCDEMO_VALIDITY, "validity" },
	{ PROPERTY_ASSERTIONS, "assertions" },
	{ PROPERTY_RACE_FREEDOM, "race-freedom" },
	{ PROPERTY_MEMORY_SAFETY, "memory-safety" },
	{ PROPERTY_API_USE, "api-use" },
};

const char *verdict_name(enum verdict verdict)
{
	return verdicts[verdict].name;
}

enum exit_status verdict_exit_status(enum verdict verdict)
{
	return verdicts[verdict].status;
}

const char *property_name(unsigned int property)
{
	for (size_t i = 0; i < ARRAY_SIZE(properties); i++)
		if (properties[i].bit == property)
			return properties[i].name;
	return NULL;
}
