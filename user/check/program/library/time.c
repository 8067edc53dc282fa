// SPDX-License-Identifier: GPL-2.0
/*
 * Sleeps and clocks. There is no telling how long anything takes, so between two readings
 * of the clock either ten minutes pass or no time at all. It cannot stand still for ever, nor
 * while the reader sleeps.
 */
#include <sys/time.h>
#include <time.h>

#include "library.h"

#define FIRST_SECOND 1000000000
#define SECONDS_PER_MOVE 600

int yield_cpu(void)
{
	take_rest();
	return 0;
}

int sleep_a_while(void)
{
	if (step_rules.has_cancels)
		offer_to_cancel(0);
	else
		take_rest();
	TELL("sleep", "sleeps");
	self->has_slept = self->reads_clock;
	return 0;
}

static int pause_for_ever(void)
{
	cancel_if_asked();
	await_turn(MOVES_NOT, WANTS_NO_MORE, NULL, false);
	return 0;
}

static long seconds_passed(void)
{
	if (!process->has_clock) {
		take_turn(MOVES_IF_LOCKED, 1);
	} else if (take_turn(MOVES_NOT, 2 - self->has_slept)) {
		TELL("clock", "reads the clock, which has not moved");
		step.events |= EVENT_SPURIOUS;
	} else if (process->clock_moves++ < step_rules.clock_moves) {
		TELL("clock", "reads the clock, and finds that ten minutes have passed");
	} else {
		step_news.clock_ran_out = true;
		end_step(STEP_GIVES_UP);
	}
	history_show_order(self->index, (uintptr_t)&process->clock_moves);
	process->has_clock = true;
	self->reads_clock = true;
	self->has_slept = false;
	return (long)process->clock_moves * SECONDS_PER_MOVE;
}

static int get_clock(clockid_t clock, struct timespec *now)
{
	long seconds = FIRST_SECOND + seconds_passed();

	PUT(now, ((struct timespec){ .tv_sec = seconds }));
	return 0;
}

static int get_timespec(struct timespec *now, int base)
{
	get_clock(CLOCK_REALTIME, now);
	return base;
}

static int get_time_of_day(struct timeval *now)
{
	long seconds = FIRST_SECOND + seconds_passed();

	if (now)
		PUT(now, ((struct timeval){ .tv_sec = seconds }));
	return 0;
}

static time_t get_time(time_t *now)
{
	time_t seconds = FIRST_SECOND + seconds_passed();

	if (now)
		PUT(now, seconds);
	return seconds;
}

static clock_t get_ticks(void)
{
	return seconds_passed() * CLOCKS_PER_SEC;
}

static int get_resolution(clockid_t clock, struct timespec *resolution)
{
	if (resolution)
		PUT(resolution, ((struct timespec){ .tv_nsec = 1 }));
	return 0;
}

const struct service time_services[] = {
	SERVICE("sleep", sleep_a_while),
	SERVICE("usleep", sleep_a_while),
	SERVICE("nanosleep", sleep_a_while),
	SERVICE("clock_nanosleep", sleep_a_while),
	SERVICE("sched_yield", yield_cpu),
	SERVICE("pthread_yield", yield_cpu),
	SERVICE("pause", pause_for_ever),
	SUSPENDS("clock_gettime", get_clock, 2),
	SUSPENDS("timespec_get", get_timespec, 2),
	SUSPENDS("gettimeofday", get_time_of_day, 1),
	SUSPENDS("time", get_time, 1),
	SERVICE("clock", get_ticks),
	SERVICE("clock_getres", get_resolution),
	{},
};
