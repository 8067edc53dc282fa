// SPDX-License-Identifier: GPL-2.0
/*
 * What went wrong, in words.
 */
#include <pthread.h>
#include <semaphore.h>

#include "testimony.h"

#define MAX_CLAUSES 6

const char *describe_race(const struct race *race, const char *verb)
{
	struct suspect *suspect = &testimony.suspect;
	const char *hint = "";

	if (witness_present && !witness_writes)
		*suspect = (struct suspect){ .address = race->address,
					     .thread = race->thread,
					     .kind = race->use };
	if (!witness_writes)
		return "";
	witness_cancel();
	if (testimony.volatile_address == race->address)
		hint = ". It is volatile, which in C is a plain access; if the code means relaxed atomics by that, check it with --volatile relaxed";
	if (suspect->by && !strcmp(suspect->verb, "allocates"))
		suspect->variable = name_of((void *)(uintptr_t)race->address, 1);
	if (!suspect->by)
		return say("%s %s %s at %s, and nothing orders that with another thread's access%s",
			   own_name(), verb, name_of((void *)(uintptr_t)race->address, 1),
			   own_place(), hint);
	return say("%s %s %s at %s, and %s %s it at %s, with nothing to order the two%s",
		   suspect->by, suspect->verb, suspect->variable, say_place(suspect->place),
		   own_name(), verb, own_place(), hint);
}

const char *describe_free(const void *block)
{
	const struct allocation *allocation;

	if (!witness_writes)
		return "";
	allocation = allocation_at(block);
	return say("%s freed it at %s", allocation->freed_by ?: "it",
		   say_place(allocation->freed_at));
}

static const char *say_holder(const struct thread *thread)
{
	const struct thread *holder = holder_of_wanted(thread);

	if (!holder)
		return "";
	return say(holder->status == THREAD_LIVE ? ", which %s holds" :
						   ", which %s held as it ended",
		   thread_name_of(holder));
}

static const char *say_want(const struct thread *thread)
{
	const void *object = thread->object;

	switch (thread->want) {
	case WANTS_MUTEX:
		return say("waits for %s%s", name_of(object, sizeof(pthread_mutex_t)),
			   say_holder(thread));
	case WANTS_SPINLOCK:
	case WANTS_ONCE:
		return say("waits for %s%s", name_of(object, sizeof(int)), say_holder(thread));
	case WANTS_TO_READ:
	case WANTS_TO_WRITE:
		return say("waits to %s under %s%s",
			   thread->want == WANTS_TO_READ ? "read" : "write",
			   name_of(object, sizeof(pthread_rwlock_t)), say_holder(thread));
	case WANTS_UNIT:
		return say("waits for a post of %s", name_of(object, sizeof(sem_t)));
	case WANTS_SIGNAL:
		return say("waits for a signal on %s", name_of(object, sizeof(pthread_cond_t)));
	case WANTS_WAKE:
		return say("waits to be woken from %s", name_of(object, sizeof(u32)));
	case WANTS_BARRIER:
		return say("waits for others to arrive at %s",
			   name_of(object, sizeof(pthread_barrier_t)));
	case WANTS_JOIN:
		return say("waits for %s to end", thread_name_of(object));
	default:
		return "pauses";
	}
}

static const char *say_wait(const struct thread *thread)
{
	const struct character *character = character_of(thread);
	const char *text = say_want(thread);

	for (unsigned int i = character->held_count; i--;)
		text = say("%s%s%s%s", i ? "" : "holds ", character->held[i],
			   i + 1 == character->held_count ? " and " : ", ", text);
	return text;
}

void tell_waits(u64 waiters)
{
	for (unsigned int i = 0; i < process->threads; i++)
		if (waiters & actor_bit(i) && thread_at(i)->want)
			tell_for(thread_at(i), "wait", say_wait(thread_at(i)));
}

static const char *add_clause(const char *sentence, unsigned int count, const char *clause)
{
	if (count > MAX_CLAUSES)
		return sentence;
	return say("%s%s%s", sentence, count ? "; " : "",
		   count < MAX_CLAUSES ? clause : "and so on");
}

const char *describe_circle(const struct thread *first)
{
	const struct thread *thread = first;
	const char *sentence = "";
	unsigned int count = 0;

	if (!witness_writes)
		return "";
	do {
		tell_waits(actor_bit(thread->index));
		sentence = add_clause(sentence, count++,
				      say("%s %s", thread_name_of(thread), say_wait(thread)));
		thread = blocker_of(thread);
	} while (thread != first);
	return sentence;
}

const char *describe_stall(u64 threads, u64 movers)
{
	const char *sentence = "";
	unsigned int count = 0;

	for (; threads; threads &= threads - 1) {
		const struct thread *thread = thread_at(__builtin_ctzll(threads));
		const char *what = movers & actor_bit(thread->index) ? "goes round for ever" :
								       say_wait(thread);

		sentence = add_clause(sentence, count++,
				      say("at %s, %s %s", say_place(place_of(thread)),
					  thread_name_of(thread), what));
	}
	return sentence;
}
