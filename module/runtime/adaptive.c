// SPDX-License-Identifier: GPL-2.0
/*
 * The adaptive policy: when a seat does better to stay awake than to sleep.
 */
#include "runtime-object.h"

/* Enough to wake a thread on an idle CPU, even an emulated one. */
#define SPIN_NS 100000

/* After n spins in vain, a seat sleeps at once for 2^n - 1 waits. */
#define MAX_VAIN_SPINS 6

#define MAX_STEP_ASIDE_NS 500000

/* A yield can last a time slice, or a real-time task's whole period. */
bool adaptive_may_yield(const struct seat *seat)
{
	return !(seat->op && seat->op->flags) && !machine_is_real_time();
}

/*
 * Spinning pays while the seat that is waited for is running. It is unlikely to
 * be if others already sleep here, or if spinning has lately been in vain.
 */
bool adaptive_spins_on(struct seat *seat)
{
	const struct runtime_object *runtime = seat->runtime;
	bool yields;

	if (runtime->policy != SYNCDEMO_WAIT_ADAPTIVE || READ_ONCE(runtime->sleepers.unwoken))
		return false;
	if (!seat->spins) {
		seat->spin_until = 0;
		if (seat->spins_to_skip) {
			seat->spins_to_skip--;
			return false;
		}
	}
	/* Where there is no holder every seat is waited for, even one that wants this CPU. */
	yields = !runtime->object.kind->exit && machine_crowded() && adaptive_may_yield(seat);
	if (!seat->spins && !yields)
		return true; /* Most waits end before it is worth reading the clock. */
	if (!seat->spin_until)
		seat->spin_until = machine_now() + SPIN_NS;
	if (yields)
		machine_yield();
	if (machine_now() < seat->spin_until)
		return true;

	if (seat->vain_spins < MAX_VAIN_SPINS)
		seat->vain_spins++;
	seat->spins_to_skip = (1U << seat->vain_spins) - 1;
	return false;
}

/*
 * The seat slept for the turn that it has just ended. A monitor's sleepers form no
 * one line, and at a gate no convoy forms, since newcomers pass the sleepers.
 */
void adaptive_end_turn(struct seat *seat)
{
	const struct runtime_object *runtime = seat->runtime;

	seat->in_convoy = seat->woke && runtime->policy == SYNCDEMO_WAIT_ADAPTIVE &&
			  runtime->object.kind != &monitor_kind && !runtime->gate;
	seat->slept = false;
}

/* The seat's next owner starts afresh. */
void adaptive_forget(struct seat *seat)
{
	seat->vain_spins = 0;
	seat->spins_to_skip = 0;
	seat->impatient = false;
	seat->slept = false;
	seat->in_convoy = false;
}

/*
 * A convoy: a fair lock is handed to a sleeper, and its last holder comes straight
 * back and falls asleep behind the others, so that every turn costs a wake-up. It
 * breaks up if those who have had their turn stay out, awake, while the line drains.
 * Gives 0, or the error of a signal; there is nothing to withdraw yet.
 */
int adaptive_step_aside(struct seat *seat, const struct operation *operation)
{
	const struct runtime_object *runtime = seat->runtime;
	unsigned int fewest = ~0U, sleepers;
	u64 began, moved, now;
	int err = 0;

	if (operation->command != runtime->object.kind->enter)
		return 0;
	seat->in_convoy = false;
	if (!adaptive_may_yield(seat))
		return 0;
	began = machine_now();
	moved = began;
	now = began;
	while (!err && (sleepers = READ_ONCE(runtime->sleepers.listed))) {
		if (sleepers < fewest) {
			fewest = sleepers;
			moved = now;
		}
		if (now - moved > SPIN_NS || now - began > MAX_STEP_ASIDE_NS)
			break;
		machine_yield();
		err = machine_interrupted();
		now = machine_now();
	}
	if (now != began)
		machine_trace_step_aside(seat, now - began);
	return err;
}
