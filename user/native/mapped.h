/* SPDX-License-Identifier: GPL-2.0 */
/*
 * syncdemo_lock() and syncdemo_unlock() for an object in this process, which has to
 * have been created with SYNCDEMO_CREATE_MAPPED.
 */
#ifndef SYNCDEMO_NATIVE_MAPPED_H
#define SYNCDEMO_NATIVE_MAPPED_H

#include "runtime/call.h"

/* Out of line, as the library's call into the module is. */
int mapped_call(struct ruled_seat *ruled, unsigned int command, struct syncdemo_op *op);

/* @op may be NULL. */
static inline int mapped_lock(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	struct seat *seat = &ruled->seat;
	struct syncdemo_gate *gate = seat->runtime->gate;

	if (likely(syncdemo_gate_may_enter(gate, &seat->gate_turns) &&
		   syncdemo_gate_enter(gate, gate_number(seat))))
		return 0;
	return mapped_call(ruled, SYNCDEMO_IOC_ACQUIRE, op);
}

static inline int mapped_unlock(struct ruled_seat *ruled)
{
	if (likely(syncdemo_gate_exit(ruled->seat.runtime->gate, gate_number(&ruled->seat))))
		return 0;
	return mapped_call(ruled, SYNCDEMO_IOC_RELEASE, NULL);
}

#endif /* SYNCDEMO_NATIVE_MAPPED_H */
