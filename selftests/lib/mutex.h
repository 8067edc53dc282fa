/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A mutex is a lock, or a semaphore of one unit, that starts out taken. Tests of
 * what the two kinds share are written once, for mutexes.
 */
#ifndef SELFTESTS_MUTEX_H
#define SELFTESTS_MUTEX_H

#include "helpers.h"

struct mutex {
	int object;
	int holder; /* seat 0 */
	unsigned int take, give; /* ioctl numbers */
	unsigned int join_flags; /* under which a seat's death gives it back */
	__u32 next_index;
};

/* Fails if the subject is of another kind. */
static inline bool make_mutex(struct mutex *mutex, struct syncdemo_create *request)
{
	bool is_lock = subject.kind == SYNCDEMO_KIND_LOCK;

	if (!is_lock && subject.kind != SYNCDEMO_KIND_SEMAPHORE)
		return false;
	request->value = !is_lock;
	mutex->take = is_lock ? SYNCDEMO_IOC_ACQUIRE : SYNCDEMO_IOC_DOWN;
	mutex->give = is_lock ? SYNCDEMO_IOC_RELEASE : SYNCDEMO_IOC_UP;
	mutex->join_flags = is_lock ? 0 : SYNCDEMO_JOIN_UNDO;
	mutex->object = create_from(request);
	mutex->holder = join(mutex->object);
	MUST(!call(mutex->holder, mutex->take, NULL));
	return true;
}

static inline struct mutex mutex_of(const char *algorithm, unsigned int seats)
{
	struct syncdemo_create request;
	struct mutex mutex;

	choose(algorithm);
	request = request_for(seats);
	MUST(make_mutex(&mutex, &request));
	return mutex;
}

static inline bool next_mutex(struct mutex *mutex, unsigned int seats)
{
	while (next_algorithm(&mutex->next_index, 0)) {
		struct syncdemo_create request = request_for(seats);

		if (make_mutex(mutex, &request))
			return true;
	}
	return false;
}

#define for_each_mutex(name, seats) for (struct mutex name = {}; next_mutex(&name, seats);)

#endif /* SELFTESTS_MUTEX_H */
