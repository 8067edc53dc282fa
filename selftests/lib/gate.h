/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A gate is a lock, or a semaphore of one unit, that starts out taken. Tests of
 * what the two kinds share are written once, for gates.
 */
#ifndef SELFTESTS_GATE_H
#define SELFTESTS_GATE_H

#include "helpers.h"

struct gate {
	int object;
	int holder; /* seat 0 */
	unsigned int take, give; /* ioctl numbers */
	unsigned int join_flags; /* under which a seat's death gives it back */
	__u32 next_index;
};

/* Fails if the subject is of another kind. */
static inline bool make_gate(struct gate *gate, struct syncdemo_create *request)
{
	bool is_lock = subject.kind == SYNCDEMO_KIND_LOCK;

	if (!is_lock && subject.kind != SYNCDEMO_KIND_SEMAPHORE)
		return false;
	request->value = !is_lock;
	gate->take = is_lock ? SYNCDEMO_IOC_ACQUIRE : SYNCDEMO_IOC_DOWN;
	gate->give = is_lock ? SYNCDEMO_IOC_RELEASE : SYNCDEMO_IOC_UP;
	gate->join_flags = is_lock ? 0 : SYNCDEMO_JOIN_UNDO;
	gate->object = create_from(request);
	gate->holder = join(gate->object);
	MUST(!call(gate->holder, gate->take, NULL));
	return true;
}

static inline struct gate gate_of(const char *algorithm, unsigned int seats)
{
	struct syncdemo_create request;
	struct gate gate;

	choose(algorithm);
	request = request_for(seats);
	MUST(make_gate(&gate, &request));
	return gate;
}

static inline bool next_gate(struct gate *gate, unsigned int seats)
{
	while (next_algorithm(&gate->next_index, 0)) {
		struct syncdemo_create request = request_for(seats);

		if (make_gate(gate, &request))
			return true;
	}
	return false;
}

#define for_each_gate(name, seats) for (struct gate name = {}; next_gate(&name, seats);)

#endif /* SELFTESTS_GATE_H */
