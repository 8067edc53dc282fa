/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The path of every operation. It is inline, because a free lock costs less
 * than the calls on the way to it would.
 */
#ifndef SYNCDEMO_CALL_H
#define SYNCDEMO_CALL_H

#include "object/lock.h"
#include "runtime-object.h"

/* As object_operation(), in constant time. */
static inline const struct operation *runtime_operation(const struct runtime_object *runtime,
							unsigned int command)
{
	const struct operation *operation = runtime->operations[operation_slot(command)];

	return operation && operation->command == command ? operation : NULL;
}

/* As rules_run(), but with a lock's two operations called directly. */
static __always_inline int dispatch(struct ruled_seat *ruled, const struct operation *operation,
				    struct syncdemo_op *op)
{
	if (likely(!READ_ONCE(ruled->object->poisoned))) {
		if (operation->run == acquire_lock)
			return lock_enter(ruled);
		if (operation->run == release_lock)
			return lock_exit(ruled);
	}
	return rules_run(ruled, operation, op);
}

/*
 * The caller has the seat to itself. operation_accepts() has passed @op, and its
 * deadline is on machine_now()'s clock. If the operation takes nothing, a NULL @op
 * saves zeroing one, which costs as much as a free lock.
 */
static __always_inline int runtime_run(struct ruled_seat *ruled, const struct operation *operation,
				       struct syncdemo_op *op)
{
	struct seat *seat = &ruled->seat;
	int result;

	if (unlikely(!caller_is_current(&seat->caller)))
		runtime_note_caller(seat);
	seat->op = op;
	WRITE_ONCE(seat->command, operation->command);
	machine_trace_op_begin(seat);

	result = unlikely(seat->in_convoy) ? adaptive_step_aside(seat, operation) : 0;
	if (likely(!result))
		result = dispatch(ruled, operation, op);

	settle_wakeups(seat);
	if (unlikely(seat->waiting))
		wait_finish(seat, result);
	COUNT(seat, operations, 1);
	machine_trace_op_end(seat, result);
	if (unlikely(seat->slept) && !operation->waits)
		adaptive_end_turn(seat);
	return result;
}

/* For a seat that several threads can reach, as they can a descriptor. */
static inline bool seat_reserve(struct seat *seat)
{
	return !word_exchange(&seat->busy, true);
}

static inline void seat_unreserve(struct seat *seat)
{
	word_store(&seat->busy, false);
}

static __always_inline int runtime_call(struct ruled_seat *ruled, const struct operation *operation,
					struct syncdemo_op *op)
{
	int result;

	if (!seat_reserve(&ruled->seat))
		return -EBUSY;
	result = runtime_run(ruled, operation, op);
	seat_unreserve(&ruled->seat);
	return result;
}

#endif /* SYNCDEMO_CALL_H */
