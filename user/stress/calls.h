/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Overtaking as a caller feels it: how many later calls got in before this one,
 * whether it was in the line by then, stepping aside, or without a CPU.
 */
#ifndef SYNCDEMO_STRESS_CALLS_H
#define SYNCDEMO_STRESS_CALLS_H

#include "common/kernel-like.h"

struct calls *calls_new(unsigned int threads);
void calls_free(struct calls *calls);

/* Number each call just before it is made, and pass that on with the object held. */
u64 calls_number(struct calls *calls);
void calls_enter(struct calls *calls, u64 number);

/* The most calls that have passed any one, even one that is not in yet. */
u64 calls_worst_overtaking(const struct calls *calls);

#endif /* SYNCDEMO_STRESS_CALLS_H */
