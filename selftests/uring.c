// SPDX-License-Identifier: GPL-2.0
/*
 * Seat operations through io_uring.
 */
#include "lib/harness.h"
#include "lib/ring.h"

#define PARTIES 64

static void queue_timed_acquire(struct io_uring *ring, int seat, struct __kernel_timespec *limit)
{
	struct io_uring_sqe *sqe;

	io_uring_sqe_set_flags(queue(ring, seat, SYNCDEMO_IOC_ACQUIRE, NULL, WAITER),
			       IOSQE_IO_LINK);
	sqe = io_uring_get_sqe(ring);
	io_uring_prep_link_timeout(sqe, limit, 0);
	io_uring_sqe_set_data64(sqe, OTHER);
}

FIXTURE(uring)
{
	struct io_uring ring;
	int lock, holder, seat;
};

FIXTURE_SETUP(uring)
{
	if (open_device())
		SKIP(return, "cannot open " SYNCDEMO_DEVICE ": %s", strerror(errno));
	SKIP_WITHOUT_RINGS();
	ASSERT_EQ(0, io_uring_queue_init(2 * PARTIES, &self->ring, 0));
	choose("ticket");
	self->lock = create(PARTIES);
	self->holder = syncdemo_join(self->lock, NULL);
	self->seat = syncdemo_join(self->lock, NULL);
	ASSERT_LE(0, self->seat);
}

FIXTURE_TEARDOWN(uring)
{
}

CASE(uring, results_are_those_of_the_ioctl)
{
	struct syncdemo_op try = syncdemo_op_until(SYNCDEMO_NO_WAIT), late = syncdemo_op_until(1);
	struct syncdemo_op unknown = { .flags = 1U << 31 };
	struct io_uring *ring = &self->ring;

	EXPECT_EQ(-EPERM, ring_call(ring, self->seat, SYNCDEMO_IOC_RELEASE, NULL));
	EXPECT_EQ(0, ring_call(ring, self->holder, SYNCDEMO_IOC_ACQUIRE, NULL));
	EXPECT_EQ(-EDEADLK, ring_call(ring, self->holder, SYNCDEMO_IOC_ACQUIRE, NULL));
	EXPECT_EQ(-EAGAIN, ring_call(ring, self->seat, SYNCDEMO_IOC_ACQUIRE, &try));
	EXPECT_EQ(-ETIMEDOUT, ring_call(ring, self->seat, SYNCDEMO_IOC_ACQUIRE, &late));
	EXPECT_EQ(-EINVAL, ring_call(ring, self->seat, SYNCDEMO_IOC_ACQUIRE, &unknown));
	EXPECT_EQ(-EFAULT, ring_call(ring, self->seat, SYNCDEMO_IOC_ACQUIRE, BAD_POINTER));
	EXPECT_EQ(-ENOTTY, ring_call(ring, self->seat, SYNCDEMO_IOC_UP, NULL));
	EXPECT_EQ(-ENOTTY, ring_call(ring, self->seat, SYNCDEMO_IOC_STATE, &try));
	EXPECT_EQ(-EOPNOTSUPP, ring_call(ring, self->lock, SYNCDEMO_IOC_ACQUIRE, NULL));

	((__u64 *)(queue(ring, self->seat, SYNCDEMO_IOC_ACQUIRE, &try, WAITER) + 1))[-1] = 1;
	EXPECT_EQ(-EINVAL, complete(ring, 1));

	queue(ring, self->seat, SYNCDEMO_IOC_ACQUIRE, NULL, WAITER);
	io_uring_submit(ring);
	await_waiters(self->lock, 1);
	EXPECT_EQ(-EBUSY, syncdemo_release(self->seat));
	close(self->holder);
	EXPECT_EQ(-EOWNERDEAD, complete(ring, 1));
	EXPECT_EQ(0, syncdemo_release(self->seat));
}

CASE(uring, a_leader_completes_and_its_chain_goes_on)
{
	struct syncdemo_op op = {};
	int seat;

	choose("counter");
	seat = join(create(1));
	for (int i = 0; i < 2; i++) {
		io_uring_sqe_set_flags(queue(&self->ring, seat, SYNCDEMO_IOC_ARRIVE, i ? &op : NULL,
					     OTHER),
				       IOSQE_IO_LINK);
		queue(&self->ring, seat, SYNCDEMO_IOC_ARRIVE, i ? &op : NULL, WAITER);
		io_uring_submit(&self->ring);
		WAIT_UNTIL(io_uring_cq_ready(&self->ring) == 2);
		ASSERT_EQ(SYNCDEMO_LEADER, complete(&self->ring, 2));
	}
}

CASE(uring, arguments_are_copied_once)
{
	struct syncdemo_op op = syncdemo_op_until(syncdemo_after(1000000000000));

	ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_FOREVER));
	queue(&self->ring, self->seat, SYNCDEMO_IOC_ACQUIRE, &op, WAITER);
	io_uring_submit(&self->ring);
	await_waiters(self->lock, 1);
	memset(&op, 0xff, sizeof(op));
	ASSERT_EQ(0, syncdemo_release(self->holder));
	EXPECT_EQ(0, complete(&self->ring, 1));
}

CASE(uring, a_chain_waits_and_outlasts_its_slots)
{
	ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_FOREVER));
	for (int i = 0; i < PARTIES; i++) {
		struct io_uring_sqe *sqe = queue(&self->ring, self->seat,
						 i % 2 ? SYNCDEMO_IOC_RELEASE :
							 SYNCDEMO_IOC_ACQUIRE,
						 NULL, i == PARTIES - 1 ? WAITER : OTHER);

		io_uring_sqe_set_flags(sqe, i == PARTIES - 1 ? 0 : IOSQE_IO_LINK);
	}
	io_uring_submit(&self->ring);
	await_waiters(self->lock, 1);

	/* Go all the way round the ring with entries that would be refused. */
	for (int i = 0; i < 2 * PARTIES; i++)
		ASSERT_EQ(-EFAULT,
			  ring_call(&self->ring, self->holder, SYNCDEMO_IOC_RELEASE, BAD_POINTER));

	ASSERT_EQ(0, syncdemo_release(self->holder));
	EXPECT_EQ(0, complete(&self->ring, PARTIES));
	EXPECT_EQ(SYNCDEMO_NO_SEAT, state_of(self->lock).holder);
}

CASE(uring, a_cancelled_acquire_leaves_the_queue)
{
	ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_FOREVER));
	queue(&self->ring, self->seat, SYNCDEMO_IOC_ACQUIRE, NULL, WAITER);
	io_uring_submit(&self->ring);
	await_waiters(self->lock, 1);
	queue_cancel(&self->ring);
	EXPECT_EQ(-EINTR, complete(&self->ring, 2));

	ASSERT_EQ(0, syncdemo_release(self->holder));
	EXPECT_EQ(-EPERM, syncdemo_release(self->seat));
	EXPECT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_NO_WAIT));
}

/* The ring's one worker is busy, so the arrival is cancelled before it starts. */
CASE(uring, a_cancelled_arrival_stands_only_if_it_had_begun_to_wait)
{
	int barrier, seat;

	choose("counter");
	barrier = create(2);
	seat = join(barrier);
	ASSERT_EQ(0, syncdemo_ring_allow_waits(&self->ring, 1));
	ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_FOREVER));
	queue(&self->ring, self->seat, SYNCDEMO_IOC_ACQUIRE, NULL, OTHER);
	io_uring_submit(&self->ring);
	await_waiters(self->lock, 1);

	queue(&self->ring, seat, SYNCDEMO_IOC_ARRIVE, NULL, WAITER);
	queue_cancel(&self->ring);
	ASSERT_EQ(-ECANCELED, complete(&self->ring, 2));
	EXPECT_EQ(0, state_of(barrier).value);

	ASSERT_EQ(0, syncdemo_release(self->holder));
	queue(&self->ring, seat, SYNCDEMO_IOC_ARRIVE, NULL, WAITER);
	io_uring_submit(&self->ring);
	await_waiters(barrier, 1);
	queue_cancel(&self->ring);
	ASSERT_EQ(-EINTR, complete(&self->ring, 3));
	EXPECT_EQ(1, state_of(barrier).value);
}

CASE(uring, a_linked_timeout_ends_the_wait)
{
	struct __kernel_timespec limit = { .tv_nsec = 20000000 };
	int result;

	ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_FOREVER));
	queue_timed_acquire(&self->ring, self->seat, &limit);
	result = complete(&self->ring, 2);
	EXPECT_TRUE(result == -EINTR || result == -ECANCELED);
	ASSERT_EQ(0, syncdemo_release(self->holder));
	EXPECT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_NO_WAIT));
}

/* Whichever of the two wins, the seat holds the lock exactly if its result says so. */
CASE(uring, a_grant_races_cancellation_and_timeouts)
{
	unsigned int seed = 1, granted = 0, refused = 0;

	while (granted < 100 || refused < 100) {
		struct __kernel_timespec limit = { .tv_nsec = 1000 + rand_r(&seed) % 400000 };
		bool cancel = rand_r(&seed) % 2, cancel_first = rand_r(&seed) % 2;
		int result;

		ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_NO_WAIT));
		if (cancel)
			queue(&self->ring, self->seat, SYNCDEMO_IOC_ACQUIRE, NULL, WAITER);
		else
			queue_timed_acquire(&self->ring, self->seat, &limit);
		io_uring_submit(&self->ring);
		usleep(rand_r(&seed) % 200);
		if (cancel)
			queue_cancel(&self->ring);
		if (cancel_first)
			io_uring_submit(&self->ring);
		ASSERT_EQ(0, syncdemo_release(self->holder));

		result = complete(&self->ring, 2);
		ASSERT_TRUE(!result || result == -EINTR || result == -ECANCELED);
		ASSERT_EQ(result ? -EPERM : 0, syncdemo_release(self->seat));
		granted += !result;
		refused += !!result;
	}
}

CASE(uring, closing_the_ring_ends_its_waits)
{
	int result;

	ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_FOREVER));
	queue(&self->ring, self->seat, SYNCDEMO_IOC_ACQUIRE, NULL, WAITER);
	io_uring_submit(&self->ring);
	await_waiters(self->lock, 1);
	io_uring_queue_exit(&self->ring);

	/* A seat that has given up shows as no waiter, but is busy until it has withdrawn. */
	WAIT_UNTIL((result = syncdemo_release(self->seat)) != -EBUSY);
	EXPECT_EQ(-EPERM, result);
	EXPECT_EQ(0, state_of(self->lock).waiters);
	EXPECT_EQ(1, state_of(self->lock).counters.waits);
	ASSERT_EQ(0, syncdemo_release(self->holder));
	EXPECT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_NO_WAIT));
}

CASE(uring, a_process_is_killed_with_waits_pending)
{
	const unsigned int pending = PARTIES - 2;
	pid_t child;

	ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_FOREVER));
	child = fork_child();
	if (!child) {
		struct io_uring ring;

		io_uring_queue_init(PARTIES, &ring, 0);
		syncdemo_ring_allow_waits(&ring, pending);
		for (unsigned int i = 0; i < pending; i++)
			queue(&ring, syncdemo_join(self->lock, NULL), SYNCDEMO_IOC_ACQUIRE, NULL,
			      i);
		complete(&ring, pending);
		_exit(1);
	}
	await_waiters(self->lock, pending);
	kill_child(child);

	/* The kernel frees a ring, and the files that it holds, in the background. */
	WAIT_UNTIL(state_of(self->lock).joined == 2);
	ASSERT_EQ(0, syncdemo_release(self->holder));
	EXPECT_EQ(0, syncdemo_acquire(self->seat, SYNCDEMO_NO_WAIT));
}

CASE(uring, one_worker_is_enough_for_the_seats_of_one_thread)
{
	int barrier;

	choose("counter");
	barrier = create(4);
	ASSERT_EQ(0, syncdemo_ring_allow_waits(&self->ring, 1));
	for (int i = 0; i < 4; i++)
		queue(&self->ring, join(barrier), SYNCDEMO_IOC_ARRIVE, NULL, WAITER);
	io_uring_submit(&self->ring);
	WAIT_UNTIL(io_uring_cq_ready(&self->ring) == 4);
	EXPECT_LE(0, complete(&self->ring, 4));
}

CASE(uring, one_thread_takes_64_seats_through_a_barrier)
{
	const unsigned int last_round = is_debug_kernel() ? 20 : 1000;
	int barrier, seats[PARTIES];
	unsigned int rounds[PARTIES] = {}, arrivals[1002] = { [1] = PARTIES }, leaders[1001] = {};

	choose("counter");
	barrier = create(PARTIES);
	ASSERT_EQ(0, syncdemo_ring_allow_waits(&self->ring, PARTIES));
	for (int i = 0; i < PARTIES; i++) {
		seats[i] = syncdemo_join(barrier, NULL);
		queue(&self->ring, seats[i], SYNCDEMO_IOC_ARRIVE, NULL, i);
	}
	for (int left = PARTIES * last_round; left; left--) {
		struct io_uring_cqe *cqe;
		unsigned int i, round;

		if (!io_uring_cq_ready(&self->ring))
			io_uring_submit(&self->ring);
		ASSERT_EQ(0, io_uring_wait_cqe(&self->ring, &cqe));
		ASSERT_LE(0, cqe->res);
		i = io_uring_cqe_get_data64(cqe);
		round = ++rounds[i];
		ASSERT_EQ(PARTIES, arrivals[round]);
		leaders[round] += cqe->res == SYNCDEMO_LEADER;
		io_uring_cqe_seen(&self->ring, cqe);
		if (round < last_round) {
			arrivals[round + 1]++;
			queue(&self->ring, seats[i], SYNCDEMO_IOC_ARRIVE, NULL, i);
		}
	}
	for (int round = 1; round <= last_round; round++)
		ASSERT_EQ(1, leaders[round]);
}

CASE(uring, every_setup_gives_a_result)
{
	static const unsigned int setups[] = {
		IORING_SETUP_SQPOLL,
		IORING_SETUP_SQE128,
		IORING_SETUP_CQE32,
		IORING_SETUP_SQE128 | IORING_SETUP_CQE32 | IORING_SETUP_SQPOLL,
		IORING_SETUP_COOP_TASKRUN,
		IORING_SETUP_SINGLE_ISSUER | IORING_SETUP_DEFER_TASKRUN,
	};
	struct syncdemo_op op = {};
	struct io_uring ring;
	int result;

	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		ASSERT_EQ(0, io_uring_queue_init(4, &ring, setups[i]));
		ASSERT_EQ(0, io_uring_register_files(&ring, &self->seat, 1));
		ASSERT_EQ(0, syncdemo_acquire(self->holder, SYNCDEMO_NO_WAIT));
		io_uring_sqe_set_flags(queue(&ring, 0, SYNCDEMO_IOC_ACQUIRE, &op, WAITER),
				       IOSQE_FIXED_FILE | (i % 2 ? IOSQE_ASYNC : 0));
		io_uring_submit(&ring);
		await_waiters(self->lock, 1);
		ASSERT_EQ(0, syncdemo_release(self->holder));
		EXPECT_EQ(0, complete(&ring, 1));
		EXPECT_EQ(0, ring_call(&ring, self->seat, SYNCDEMO_IOC_RELEASE, &op));
		io_uring_queue_exit(&ring);
	}

	ASSERT_EQ(0, io_uring_queue_init(4, &ring, IORING_SETUP_IOPOLL));
	/* Linux 7.1 and later run it as on any other ring. */
	result = ring_call(&ring, self->seat, SYNCDEMO_IOC_ACQUIRE, NULL);
	EXPECT_TRUE(!result || result == -EOPNOTSUPP);
	EXPECT_EQ(result ? -EPERM : 0, syncdemo_release(self->seat));
}

TEST_HARNESS_MAIN
