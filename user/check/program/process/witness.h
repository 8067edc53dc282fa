/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A counterexample is made by running its steps again with a witness, whom the services
 * tell what they do. With no witness, as in the search, all of this does nothing, and each
 * name is empty. Names last until the counterexample is done.
 */
#ifndef SYNCDEMO_WITNESS_H
#define SYNCDEMO_WITNESS_H

#include "step.h"

extern bool witness_present; /* It watches each run twice, and writes only the second time. */
extern bool witness_writes;

/* The rest is in witness/. This adds a line for the running thread. */
__printf(2, 3) void tell(const char *action, const char *format, ...);

#define TELL(...)                             \
	do {                                  \
		if (unlikely(witness_writes)) \
			tell(__VA_ARGS__);    \
	} while (0)

/* These two need a witness. */
void witness_plain(const void *address, size_t size, bool writes);
void witness_atomic(const struct atomic *atomic, const struct outcome *outcome);

void witness_use(const void *address, size_t size, unsigned int kind, const char *verb);
void witness_scope(const void *start, size_t size); /* It ends. */
void witness_volatile(const void *address);
void witness_count(const char *action, const char *verb, const void *semaphore, u32 before,
		   u32 after);
void witness_holds(const void *lock, size_t size, bool holds);
void witness_thread(const struct thread *child);
void witness_allocation(const void *memory);
void witness_free(const void *memory, size_t size);
void witness_output(const char *bytes, size_t length);

/* A volatile write is told when the thread has already gone on from where it made it. */
void witness_keep_place(void);
void witness_is_late(bool is_late);

const char *own_name(void);
const char *own_place(void); /* file:line */
const char *own_places(void); /* with its caller's, if that is in a system header */
const char *thread_name_of(const struct thread *thread);
const char *thread_names_of(u64 threads);
const char *order_name(int order);

const char *name_of(const void *address, size_t size);
const char *whole_name_of(const void *address); /* of what a pointer points to */

const char *describe_race(const struct race *race, const char *verb);
const char *describe_free(const void *block);
const char *describe_circle(const struct thread *first);

#endif /* SYNCDEMO_WITNESS_H */
