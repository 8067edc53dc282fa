// SPDX-License-Identifier: GPL-2.0
/*
 * Readers and writers as await statements. The solution says only when each may
 * go in; parts/baton.h turns that into semaphores. Readers come first, so
 * writers can starve.
 */
#include "parts/baton.h"
#include "parts/database.h"

static const struct guard *readable, *writable;
static word *readers, *writers;

static bool no_writer(void)
{
	return load(writers) == 0;
}

static bool nobody(void)
{
	return load(writers) == 0 && load(readers) == 0;
}

static void reader(void)
{
	take_baton();
	await_guard(readable);
	fetch_add(readers, 1);
	pass_baton();

	read_database();

	take_baton();
	fetch_add(readers, -1);
	pass_baton();
}

static void writer(void)
{
	take_baton();
	await_guard(writable);
	store(writers, 1);
	pass_baton();

	write_database();

	take_baton();
	store(writers, 0);
	pass_baton();
}

static void declare(void)
{
	new_baton();
	readable = new_guard(no_writer, "readable");
	writable = new_guard(nobody, "writable");
	readers = new_word(0, "readers");
	writers = new_word(0, "writers");
	judge_database();
	new_threads(writer, thread_count() / 2);
	new_threads(reader, threads_left());
}

PROBLEM(rw_baton) = {
	.name = "rw-baton",
	.summary = "readers and writers by await statements, built on passing the baton",
	.invariant = DATABASE_INVARIANT,
	.threads = 4,
	.may_rest = true,
	.declare = declare,
};
