// SPDX-License-Identifier: GPL-2.0
/*
 * A semaphore's seat that closes with many units, and robust seats.
 */
#include <time.h>

#include "lib/harness.h"

#define DOWN SYNCDEMO_IOC_DOWN
#define UP SYNCDEMO_IOC_UP
#define ROBUST (SYNCDEMO_JOIN_UNDO | SYNCDEMO_JOIN_ROBUST)

DEVICE_FIXTURE(undo);

static int create_with(unsigned int seats, unsigned int value, unsigned int max_value)
{
	struct syncdemo_create request = request_for(seats);

	request.value = value;
	request.max_value = max_value;
	return create_from(&request);
}

static int join_and_take(int semaphore, unsigned int flags, unsigned int units)
{
	int seat = join_with(semaphore, flags);

	while (units--)
		MUST(!call(seat, DOWN, NULL));
	return seat;
}

#define WAITERS 4

CASE(undo, units_go_to_the_waiters_and_the_rest_to_the_value)
{
	for_each_algorithm(SYNCDEMO_KIND_SEMAPHORE) {
		for (unsigned int units = 1; units <= 2 * WAITERS && units <= subject.max_value;
		     units += 2) {
			int semaphore = create_with(WAITERS + 2, units, units);
			int seat = join_and_take(semaphore, SYNCDEMO_JOIN_UNDO, units);
			unsigned int served = units < WAITERS ? units : WAITERS;
			struct waiter waiters[WAITERS];

			for (unsigned int i = 0; i < WAITERS; i++)
				start_waiting(&waiters[i], join(semaphore), DOWN);
			close(seat);
			await_waiters(semaphore, WAITERS - served);
			ASSERT_EQ(units - served, state_of(semaphore).value);
			for (unsigned int i = 0; subject.claims & SYNCDEMO_FIFO && i < served; i++)
				WAIT_UNTIL(waiters[i].done);

			seat = join(semaphore);
			for (unsigned int i = served; i < WAITERS; i++)
				WAIT_UNTIL(!call(seat, UP, NULL));
			for (unsigned int i = 0; i < WAITERS; i++)
				ASSERT_EQ(0, finish_call(&waiters[i]));
		}
	}
}

CASE(undo, units_beyond_the_limit_are_dropped)
{
	for_each_algorithm(SYNCDEMO_KIND_SEMAPHORE) {
		unsigned int limit = subject.max_value, units = limit < 5 ? limit : 5;
		int semaphore = create_with(2, limit, limit);
		int seat = join_and_take(semaphore, SYNCDEMO_JOIN_UNDO, units);

		ASSERT_EQ(0, call(join(semaphore), UP, NULL));
		close(seat);
		ASSERT_EQ(limit, state_of(semaphore).value);
	}
}

static uint64_t cpu_time(void)
{
	struct timespec time;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
	return time.tv_sec * SECOND + time.tv_nsec;
}

/* One by one, giving back takes more than a tenth as long as taking did. */
static bool closing_is_quick(unsigned int units)
{
	int semaphore = create_with(1, units, 0);
	uint64_t began = cpu_time(), taken, closed;
	int seat = join_and_take(semaphore, SYNCDEMO_JOIN_UNDO, units);

	taken = cpu_time();
	close(seat);
	closed = cpu_time();
	MUST(state_of(semaphore).value == units);
	return closed - taken < (taken - began) / 100;
}

/* A close of fixed cost gets there with enough units, whatever the noise. No other does. */
CASE(undo, closing_does_not_take_a_step_for_each_unit)
{
	for_each_algorithm(SYNCDEMO_KIND_SEMAPHORE) {
		unsigned int units = 1 << 12;

		while (subject.max_value == SYNCDEMO_MAX_VALUE && !closing_is_quick(units)) {
			units *= 2;
			ASSERT_GE(1 << 22, units);
		}
	}
}

CASE(undo, each_death_of_a_robust_seat_is_told_to_one_robust_seat)
{
	for_each_algorithm(SYNCDEMO_KIND_SEMAPHORE) {
		int semaphore = create_with(3, 1, 0), plain = join(semaphore), dead, heir;
		struct waiter waiter;

		/* No death: it has no unit, or it is not robust. */
		close(join_with(semaphore, ROBUST));
		close(join_and_take(semaphore, SYNCDEMO_JOIN_UNDO, 1));
		dead = join_and_take(semaphore, ROBUST, 1);

		heir = join_with(semaphore, ROBUST);
		start_waiting(&waiter, heir, DOWN);
		close(dead);
		ASSERT_EQ(-EOWNERDEAD, finish_call(&waiter));
		ASSERT_EQ(0, state_of(semaphore).flags);

		close(heir);
		ASSERT_EQ(0, try_call(plain, DOWN));
		ASSERT_EQ(0, call(plain, UP, NULL));
		ASSERT_EQ(SYNCDEMO_STATE_OWNER_DIED, state_of(semaphore).flags);
		heir = join_with(semaphore, ROBUST);
		ASSERT_EQ(-EOWNERDEAD, try_call(heir, DOWN));
		ASSERT_EQ(0, call(heir, UP, NULL));
		ASSERT_EQ(0, try_call(heir, DOWN));
	}
}

TEST_HARNESS_MAIN
