// SPDX-License-Identifier: GPL-2.0
/*
 * Phase-fair (Brandenburg and Anderson, 2009): while both sides wait, one writer
 * and all the waiting readers take turns. Nobody starves.
 */
#define READERS_PASS_WRITERS false
#define READERS_FOLLOW_WRITER true

#include "rwlock.h"

ALGORITHM(rwlock_fair) = {
	.name = "rwlock-fair",
	.summary = "phases of readers alternate with single writers",
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	RWLOCK,
};
