/* SPDX-License-Identifier: GPL-2.0 */
/*
 * syncdemo_lock() and syncdemo_unlock() for a room in this process, which has to
 * have been created with SYNCDEMO_CREATE_MAPPED.
 */
#ifndef SYNCDEMO_NATIVE_MAPPED_H
#define SYNCDEMO_NATIVE_MAPPED_H

#include "runtime/call.h"

/* Out of line, as the library's call into the module is. */
int mapped_call(struct member *member, unsigned int command, struct syncdemo_op *op);

/* @op may be NULL. */
static inline int mapped_lock(struct member *member, struct syncdemo_op *op)
{
	struct seat *seat = &member->seat;
	struct syncdemo_gate *gate = seat->room->gate;

	if (likely(syncdemo_gate_may_enter(gate, &seat->gate_turns) &&
		   syncdemo_gate_enter(gate, gate_number(seat))))
		return 0;
	return mapped_call(member, SYNCDEMO_IOC_ACQUIRE, op);
}

static inline int mapped_unlock(struct member *member)
{
	if (likely(syncdemo_gate_exit(member->seat.room->gate, gate_number(&member->seat))))
		return 0;
	return mapped_call(member, SYNCDEMO_IOC_RELEASE, NULL);
}

#endif /* SYNCDEMO_NATIVE_MAPPED_H */
