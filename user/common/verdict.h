/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Verdicts, and the names under which users see the ABI's numbers.
 */
#ifndef SYNCDEMO_VERDICT_H
#define SYNCDEMO_VERDICT_H

#include "usage.h"

/* In rising order of gravity. */
enum verdict {
	VERDICT_OK,
	VERDICT_INCONCLUSIVE,
	VERDICT_VIOLATED,
};

static inline enum verdict worse_verdict(enum verdict a, enum verdict b)
{
	return a > b ? a : b;
}

const char *verdict_name(enum verdict verdict);
enum exit_status verdict_exit_status(enum verdict verdict);

/* The properties of an ordinary program. They lie above the ABI's. */
#define FIRST_PROGRAM_PROPERTY 24
#define PROPERTY_ASSERTIONS (1U << FIRST_PROGRAM_PROPERTY)
#define PROPERTY_RACE_FREEDOM (PROPERTY_ASSERTIONS << 1)
#define PROPERTY_MEMORY_SAFETY (PROPERTY_ASSERTIONS << 2)
#define PROPERTY_API_USE (PROPERTY_ASSERTIONS << 3)

/* Takes one property bit, such as SYNCDEMO_EXCLUSION. NULL if it is unknown. */
const char *property_name(unsigned int property);

/* By enum syncdemo_policy. */
#define POLICY_COUNT 3
extern const char *const policy_names[POLICY_COUNT];

#endif /* SYNCDEMO_VERDICT_H */
