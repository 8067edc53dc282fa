// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a barrier.
 */
#include "lib/harness.h"

#define ARRIVE SYNCDEMO_IOC_ARRIVE

POLICY_FIXTURE(barrier);

CASE(barrier, an_arrival_stands_through_a_try_a_deadline_and_a_signal)
{
	for_each_algorithm(SYNCDEMO_KIND_BARRIER) {
		int barrier = create(2), early = join(barrier), late = join(barrier), result;
		struct waiter waiter;

		ASSERT_EQ(-EAGAIN, try_call(early, ARRIVE));
		ASSERT_EQ(-ETIMEDOUT, call_until(early, ARRIVE, now() + MS));
		start_waiting(&waiter, early, ARRIVE);
		ASSERT_EQ(-EBUSY, try_call(early, ARRIVE));
		interrupt(&waiter, 0);
		ASSERT_EQ(-EINTR, finish_call(&waiter));
		ASSERT_EQ(1, state_of(barrier).value);

		start_call(&waiter, late, ARRIVE);
		result = call(early, ARRIVE, NULL);
		ASSERT_LE(0, result);
		ASSERT_EQ(SYNCDEMO_LEADER - result, finish_call(&waiter));
		ASSERT_EQ(0, state_of(barrier).value);
		ASSERT_EQ(-EAGAIN, try_call(late, ARRIVE));
	}
}

CASE(barrier, a_round_that_cannot_complete_breaks)
{
	for_each_algorithm(SYNCDEMO_KIND_BARRIER) {
		int barrier = create(3), seat = join(barrier), leaver = join(barrier);
		struct waiter waiter;

		start_waiting(&waiter, seat, ARRIVE);
		close(leaver);
		ASSERT_EQ(-EPIPE, finish_call(&waiter));
		ASSERT_EQ(-EPIPE, call(seat, ARRIVE, NULL));
		ASSERT_EQ(-EPIPE, call(barrier, SYNCDEMO_IOC_JOIN, &(struct syncdemo_join){}));
		ASSERT_EQ(SYNCDEMO_STATE_BROKEN, state_of(barrier).flags);
	}
}

CASE(barrier, a_process_that_dies_after_arriving_completes_that_round)
{
	for_each_algorithm(SYNCDEMO_KIND_BARRIER) {
		int barrier = create(2), seat = join(barrier);
		pid_t child = fork_child();

		if (!child)
			_exit(call(join(barrier), ARRIVE, NULL));
		WAIT_UNTIL(state_of(barrier).waiters == 1);
		kill_child(child);
		WAIT_UNTIL(state_of(barrier).joined == 1);
		ASSERT_LE(0, call(seat, ARRIVE, NULL));
		ASSERT_EQ(-EPIPE, call(seat, ARRIVE, NULL));
	}
}

struct meeting {
	int barrier;
	unsigned int seats, rounds;
	atomic_uint arrivals;
	atomic_uchar *leaders; /* by round */
};

/* Each closes its seat straight after the last round, which must still succeed for all. */
static void meet(unsigned int me, void *context)
{
	struct meeting *meeting = context;
	int seat = join(meeting->barrier);

	for (unsigned int round = 0; round < meeting->rounds; round++) {
		int result;

		meeting->arrivals++;
		result = call(seat, ARRIVE, NULL);
		MUST(result == 0 || result == SYNCDEMO_LEADER);
		MUST(meeting->arrivals >= (round + 1) * meeting->seats);
		meeting->leaders[round] += result;
	}
	close(seat);
}

static void hold_meeting(unsigned int seats, unsigned int rounds, unsigned int flags)
{
	struct syncdemo_create request = request_for(seats);
	struct meeting meeting = { .seats = request.seats,
				   .rounds = rounds,
				   .leaders = calloc(rounds, 1) };

	request.flags = flags;
	meeting.barrier = create_from(&request);
	run_threads(meeting.seats, meet, &meeting);
	for (unsigned int round = 0; round < rounds; round++)
		MUST(meeting.leaders[round] == 1);
	free(meeting.leaders);
}

CASE(barrier, nobody_leaves_early_and_one_leads)
{
	for_each_algorithm(SYNCDEMO_KIND_BARRIER) {
		hold_meeting(1, 3, 0);
		if (policy == SYNCDEMO_WAIT_SPIN)
			hold_meeting(2, 20, SYNCDEMO_CREATE_JITTER);
		else
			hold_meeting(5, 70, SYNCDEMO_CREATE_JITTER);
	}
}

DEVICE_FIXTURE(many);

CASE(many, rounds_follow_at_once)
{
	choose("counter");
	hold_meeting(2, is_debug_kernel() ? 2000 : 100000, 0);
}

TEST_HARNESS_MAIN
