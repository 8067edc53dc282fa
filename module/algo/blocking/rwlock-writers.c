// SPDX-License-Identifier: GPL-2.0
/*
 * Writers first: a reader waits while any writer is inside or waiting. Writers
 * that keep coming starve the readers.
 */
#define READERS_PASS_WRITERS false
#define READERS_FOLLOW_WRITER false

#include "rwlock.h"

ALGORITHM(rwlock_writers) = {
	.name = "rwlock-writers",
	.summary = "writers go first, so readers can starve",
	RWLOCK,
};
