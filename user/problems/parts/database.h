/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The judge of readers and writers. It counts who is inside.
 */
#ifndef SYNCDEMO_PARTS_DATABASE_H
#define SYNCDEMO_PARTS_DATABASE_H

#include "problem.h"

#define DATABASE_INVARIANT "a writer is alone in the database"

static struct tally *readers_inside, *writers_inside;

static inline void judge_database(void)
{
	readers_inside = new_tallies(1);
	writers_inside = new_tallies(1);
}

static inline void read_database(void)
{
	invariant(!tally(writers_inside), "began to read beside a writer");
	tally_add(readers_inside, 1);
	work("reads");
	tally_add(readers_inside, -1);
}

static inline void write_database(void)
{
	invariant(!tally(writers_inside), "began to write beside another writer");
	invariant(!tally(readers_inside), "began to write beside a reader");
	tally_add(writers_inside, 1);
	work("writes");
	tally_add(writers_inside, -1);
}

#endif /* SYNCDEMO_PARTS_DATABASE_H */
