// SPDX-License-Identifier: GPL-2.0
/*
 * Memory and sleep for the runtime.
 */
#include <linux/hrtimer.h>
#include <linux/log2.h>
#include <linux/mm.h>
#include <linux/slab.h>

#include "machine.h"

void *machine_alloc(size_t size)
{
	/* The slab allocator promises alignment only to sizes that are powers of two. */
	return kvzalloc(roundup_pow_of_two(max_t(size_t, size, 64)),
			GFP_KERNEL_ACCOUNT | __GFP_NOWARN);
}

void machine_free(void *memory)
{
	kvfree(memory);
}

/* May return early; the caller looks again at why it waits. */
void parker_sleep(struct parker *parker, u64 deadline, bool interruptible)
{
	ktime_t expires = deadline;

	/* Its fence pairs with the one in wake_up_process(), after woken is set. */
	set_current_state(interruptible ? TASK_INTERRUPTIBLE : TASK_UNINTERRUPTIBLE);
	if (!parker_woken(parker))
		schedule_hrtimeout_range(deadline == NO_DEADLINE ? NULL : &expires,
					 current->timer_slack_ns, HRTIMER_MODE_ABS);
	__set_current_state(TASK_RUNNING);
}
