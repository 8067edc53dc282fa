// SPDX-License-Identifier: GPL-2.0
/*
 * Fires lock:contention_begin and _end, in the way that "perf lock contention"
 * can read. It looks at the eight innermost stack frames of each event, and:
 *
 *  - pairs an end with a beginning only if all but the first three are the same.
 *    Our waits begin deep in an algorithm and end with the operation, so one
 *    function recurses until it fills those frames. The wait gets its name.
 *  - loads a module's symbols from kallsyms only after it has met a frame of the
 *    kernel proper. execute_in_process_context(), here a plain call, gives it one.
 */
#include <linux/workqueue.h>

#include "compat.h"
#include "runtime/runtime-object.h"

#define PERF_LOCK_FRAMES 8

struct contention {
	struct execute_work call;
	void *lock;
	unsigned int type;
	const int *result;
};

static void fire(struct work_struct *work)
{
	const struct contention *contention = container_of(work, struct contention, call.work);

	if (contention->result)
		compat_contention_end(contention->lock, min(*contention->result, 0));
	else
		compat_contention_begin(contention->lock, contention->type);
}

#define DEFINE_WAIT_SITE(name, flags)                                                  \
	static noinline __noclone void name(struct contention *contention, int frames) \
	{                                                                              \
		contention->type = flags;                                              \
		if (frames > 1)                                                        \
			name(contention, frames - 1);                                  \
		else                                                                   \
			execute_in_process_context(fire, &contention->call);           \
		barrier(); /* A tail call would leave no frame. */                     \
	}

/* perf shows these types as spinlock, mutex and semaphore. */
DEFINE_WAIT_SITE(syncdemo_spin_wait, LCB_F_SPIN)
DEFINE_WAIT_SITE(syncdemo_lock_wait, LCB_F_MUTEX)
DEFINE_WAIT_SITE(syncdemo_other_wait, 0)

static noinline_for_stack void fire_from_site(struct runtime_object *runtime, const int *result)
{
	struct contention contention = { .lock = runtime, .result = result };

	if (runtime->policy == SYNCDEMO_WAIT_SPIN)
		syncdemo_spin_wait(&contention, PERF_LOCK_FRAMES);
	else if (runtime->object.algorithm->kind == SYNCDEMO_KIND_LOCK)
		syncdemo_lock_wait(&contention, PERF_LOCK_FRAMES);
	else
		syncdemo_other_wait(&contention, PERF_LOCK_FRAMES);
}

void syncdemo_tell_perf_lock(struct runtime_object *runtime, const int *result)
{
	if (__is_defined(HAVE_CONTENTION_TRACEPOINTS) &&
	    (trace_contention_begin_enabled() || trace_contention_end_enabled()))
		fire_from_site(runtime, result);
}
