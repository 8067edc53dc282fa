// SPDX-License-Identifier: GPL-2.0
/*
 * Waiting, and giving up: the rules that every lock and semaphore shares.
 */
#include "lib/harness.h"
#include "lib/mutex.h"

POLICY_FIXTURE(waiting);

CASE(waiting, a_try_and_a_deadline_leave_it_usable)
{
	for_each_mutex(mutex, 2) {
		int seat = join(mutex.object);
		uint64_t deadline = now() + 2 * MS;

		ASSERT_EQ(-ETIMEDOUT, call_until(seat, mutex.take, deadline));
		ASSERT_LE(deadline, now());
		ASSERT_EQ(-ETIMEDOUT, call_until(seat, mutex.take, 0));
		ASSERT_EQ(-EAGAIN, try_call(seat, mutex.take));
		ASSERT_EQ(3, state_of(seat).counters.abandoned);
		ASSERT_EQ(0, state_of(seat).waiters);

		ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
		ASSERT_EQ(0, try_call(mutex.holder, mutex.take));
		ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
		ASSERT_EQ(0, call_until(seat, mutex.take, 0));
	}
}

CASE(waiting, a_signal_interrupts_or_restarts_and_the_seat_is_busy_meanwhile)
{
	for_each_mutex(mutex, 2) {
		int seat = join(mutex.object);
		struct waiter waiter;

		start_waiting(&waiter, seat, mutex.take);
		ASSERT_EQ(-EBUSY, try_call(seat, mutex.take));
		ASSERT_EQ(-EBUSY, call(seat, mutex.give, NULL));
		interrupt(&waiter, 0);
		ASSERT_EQ(-EINTR, finish_call(&waiter));

		start_waiting(&waiter, seat, mutex.take);
		interrupt(&waiter, SA_RESTART);
		WAIT_UNTIL(state_of(seat).waiters == 1);
		ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
		ASSERT_EQ(0, finish_call(&waiter));
		if (policy == SYNCDEMO_WAIT_SPIN)
			ASSERT_EQ(0, state_of(seat).counters.parks);
	}
}

/* Queues @count waiters, has the second give up, and serves the rest in order. */
static void serve_in_order(const struct mutex *mutex, unsigned int count)
{
	struct waiter waiters[count];
	int holder = mutex->holder;

	for (unsigned int i = 0; i < count; i++)
		start_waiting(&waiters[i], join(mutex->object), mutex->take);
	interrupt(&waiters[1], 0);
	MUST(finish_call(&waiters[1]) == -EINTR);

	for (unsigned int i = 0; i < count; i++) {
		if (i == 1)
			continue;
		MUST(!waiters[i].done);
		MUST(!call(holder, mutex->give, NULL));
		MUST(!finish_call(&waiters[i]));
		holder = waiters[i].seat;
	}
}

CASE(waiting, the_others_keep_their_order_as_the_counters_wrap)
{
	for_each_mutex(mutex, 5) {
		if (!(subject.claims & SYNCDEMO_FIFO) || subject.max_seats < 5)
			continue;
		/* Counters start 64 short of their wrap. */
		for (int i = 0; i < 61; i++) {
			ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
			ASSERT_EQ(0, call(mutex.holder, mutex.take, NULL));
		}
		serve_in_order(&mutex, 4);
	}
}

CASE(waiting, giving_up_with_no_withdrawal_poisons)
{
	struct waiter waiter;
	int lock, holder, seat;

	choose("set-then-check");
	lock = create(2);
	holder = join(lock);
	seat = join(lock);
	ASSERT_EQ(0, call(holder, SYNCDEMO_IOC_ACQUIRE, NULL));
	start_waiting(&waiter, seat, SYNCDEMO_IOC_ACQUIRE);
	interrupt(&waiter, SA_RESTART);
	EXPECT_EQ(-ENOTRECOVERABLE, finish_call(&waiter));
	EXPECT_EQ(-ENOTRECOVERABLE, call(holder, SYNCDEMO_IOC_RELEASE, NULL));
	EXPECT_EQ(-ENOTRECOVERABLE, call(seat, SYNCDEMO_IOC_ACQUIRE, NULL));
	EXPECT_EQ(SYNCDEMO_STATE_POISONED, state_of(lock).flags);
	close(seat);
	EXPECT_EQ(-ENOTRECOVERABLE, call(lock, SYNCDEMO_IOC_JOIN, &(struct syncdemo_join){}));
}

struct crowd {
	struct mutex mutex;
	uint64_t end;
	atomic_uint inside, entries;
	unsigned int plain_entries;
};

static void contend(unsigned int me, void *context)
{
	struct crowd *crowd = context;
	const struct mutex *mutex = &crowd->mutex;
	int seat = me ? join(mutex->object) : mutex->holder;
	unsigned int seed = first_seed() + me;

	if (!me) {
		WAIT_UNTIL(state_of(seat).joined == state_of(seat).seats);
		crowd->end = now() + 60 * MS;
		MUST(!call(seat, mutex->give, NULL));
	}
	do {
		bool patient = rand_r(&seed) % 2;
		int err = call_until(seat, mutex->take,
				     now() + (patient ? PATIENCE : rand_r(&seed) % 100000));

		if (err == -ETIMEDOUT && !patient)
			continue;
		MUST(!err);
		MUST(!crowd->inside++);
		crowd->plain_entries++;
		if (rand_r(&seed) % 4 == 0)
			sched_yield();
		crowd->entries++;
		crowd->inside--;
		MUST(!call(seat, mutex->give, NULL));
	} while (crowd->entries < 10 || now() < crowd->end);
}

CASE(waiting, grants_race_deadlines_under_jitter)
{
	for_each_algorithm(0) {
		struct syncdemo_create request = request_for(policy == SYNCDEMO_WAIT_SPIN ? 2 : 4);
		struct crowd crowd = {};

		request.flags = SYNCDEMO_CREATE_JITTER;
		request.seed = first_seed();
		if (!make_mutex(&crowd.mutex, &request))
			continue;
		run_threads(request.seats, contend, &crowd);
		ASSERT_EQ(crowd.entries, crowd.plain_entries);

		/* The one unit is neither lost nor doubled. */
		ASSERT_EQ(0, try_call(crowd.mutex.holder, crowd.mutex.take));
		ASSERT_EQ(0, state_of(crowd.mutex.object).value);
	}
}

DEVICE_FIXTURE(many);

CASE(many, hundreds_of_waiters_keep_their_order)
{
	unsigned int count = is_debug_kernel() ? 80 : 300;
	struct mutex mutex = mutex_of("ticket", count + 1);

	serve_in_order(&mutex, count);
}

static unsigned int count_parked(int object, unsigned int seats)
{
	unsigned int parked = 0;

	for (unsigned int i = 0; i < seats; i++)
		parked += !!(seat_state(object, i).flags & SYNCDEMO_SEAT_PARKED);
	return parked;
}

static int next_served(struct waiter *waiters, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		if (waiters[i].done && atomic_exchange(&waiters[i].done, false))
			return i;
	return -1;
}

/* Were all woken each time, 12 waiters would go to sleep 78 times. */
CASE(many, a_hand_off_wakes_one_seat)
{
	static const char *const names[] = { "tas", "ttas", "ticket", "semaphore" };
	struct waiter waiters[12];
	const unsigned int count = ARRAY_SIZE(waiters);

	policy = SYNCDEMO_WAIT_PARK;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct mutex mutex = mutex_of(names[i], count + 1);

		for (unsigned int j = 0; j < count; j++)
			start_waiting(&waiters[j], join(mutex.object), mutex.take);
		for (unsigned int left = count; left; left--) {
			int served;

			WAIT_UNTIL(count_parked(mutex.object, count + 1) == left);
			ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
			WAIT_UNTIL((served = next_served(waiters, count)) >= 0);
			ASSERT_EQ(0, finish_call(&waiters[served]));
			mutex.holder = waiters[served].seat;
		}
		EXPECT_LE(count, state_of(mutex.object).counters.parks);
		EXPECT_GE(2 * count, state_of(mutex.object).counters.parks);
	}
}

TEST_HARNESS_MAIN
