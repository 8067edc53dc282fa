// SPDX-License-Identifier: GPL-2.0
/*
 * The gate of a mapped lock in a process: its memory, and the way past it to the queue.
 */
#include "mapped.h"

struct syncdemo_gate *machine_gate_alloc(void)
{
	return machine_alloc(64); /* a cache line of its own */
}

void machine_gate_free(struct syncdemo_gate *gate)
{
	machine_free(gate);
}

int mapped_call(struct ruled_seat *ruled, unsigned int command, struct syncdemo_op *op)
{
	const struct operation *operation = runtime_operation(ruled->seat.runtime, command);

	if (op && !operation_accepts(operation, op))
		return -EINVAL;
	return runtime_run(ruled, operation, op);
}
