// SPDX-License-Identifier: GPL-2.0
/*
 * Readers first: a reader waits only while a writer is inside. Readers that keep
 * overlapping starve the writers.
 */
#define READERS_PASS_WRITERS true
#define READERS_FOLLOW_WRITER true

#include "rwlock.h"

ALGORITHM(rwlock_readers) = {
	.name = "rwlock-readers",
	.summary = "readers go first, so writers can starve",
	RWLOCK,
};
