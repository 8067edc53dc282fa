// SPDX-License-Identifier: GPL-2.0
/*
 * What the blocking operations have in common.
 */
#include <stdarg.h>

#include "library.h"

void misuse(unsigned int also, const char *format, ...)
{
	char what[512];
	va_list arguments;

	va_start(arguments, format);
	vsnprintf(what, sizeof(what), format, arguments);
	va_end(arguments);
	TELL("misuse", "%s", what);
	violate(PROPERTY_API_USE | also, also ? "deadlock" : "misuse", "at %s, %s %s", own_place(),
		own_name(), what);
}

bool is_deadline(const struct timespec *deadline)
{
	plain_read(deadline, sizeof(*deadline));
	return deadline->tv_nsec >= 0 && deadline->tv_nsec < 1000000000;
}

int await_object(enum want want, void *object, size_t size, bool available, enum patience patience,
		 const struct timespec *deadline)
{
	if (patience == WAITS)
		await_turn(want == WANTS_UNIT ? MOVES_RIGHT_TO_POST : MOVES_RIGHT, want, object,
			   available);
	else
		take_turn(MOVES_NOT, 1);
	use_object(object, size);
	if (available)
		return 0;
	step.events |= EVENT_POLLED;
	if (patience == TRIES) {
		TELL("try", "tries %s in vain", name_of(object, size));
		return EBUSY;
	}
	if (!is_deadline(deadline))
		return EINVAL;
	TELL("timeout", "times out waiting for %s", name_of(object, size));
	self->has_slept = self->reads_clock;
	return ETIMEDOUT;
}

/* Only a try could tell that an unlock has come sooner. */
void take_turn_to_unlock(void)
{
	take_turn(step_rules.has_tries ? MOVES_NOT : MOVES_LEFT, 1);
}

u64 sleepers_on(enum want want, const void *object)
{
	u64 sleepers = 0;

	for (unsigned int i = 0; i < process->threads; i++)
		if (thread_at(i)->want == want && thread_at(i)->object == object)
			sleepers |= actor_bit(i);
	return sleepers;
}

void wake(struct thread *sleeper)
{
	history_pass(self->index, sleeper->index);
	sleeper->want = WANTS_NOTHING;
	sleeper->object = NULL;
	step.events |= EVENT_CHANGED;
}

static u64 subsets(unsigned int size, unsigned int count)
{
	u64 ways = 1;

	for (unsigned int i = 1; i <= count && ways <= UINT16_MAX; i++)
		ways = ways * (size - count + i) / i;
	return ways;
}

u64 choose_threads(u64 threads, unsigned int count)
{
	unsigned int size = __builtin_popcountll(threads), choice;
	u64 chosen = 0;

	count = count < size ? count : size;
	if (subsets(size, count) > UINT16_MAX)
		give_up("there are too many ways to choose whom to wake");
	choice = take_turn(MOVES_IF_LOCKED, subsets(size, count));
	for (; count; threads &= threads - 1, size--) {
		u64 with_first = subsets(size - 1, count - 1);

		if (choice < with_first) {
			chosen |= threads & -threads;
			count--;
		} else {
			choice -= with_first;
		}
	}
	return chosen;
}

struct thread *holder_of_wanted(const struct thread *thread)
{
	switch (thread->want) {
	case WANTS_MUTEX:
		return mutex_owner(thread->object);
	case WANTS_SPINLOCK:
		return spinlock_owner(thread->object);
	case WANTS_TO_READ:
	case WANTS_TO_WRITE:
		return rwlock_blocker(thread);
	case WANTS_JOIN:
		return thread->object;
	default:
		return NULL;
	}
}

/* What comes of asking for a lock that it holds is up to the lock. */
struct thread *blocker_of(const struct thread *thread)
{
	struct thread *holder = holder_of_wanted(thread);

	return holder && holder != thread && holder->status == THREAD_LIVE ? holder : NULL;
}
