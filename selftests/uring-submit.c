// SPDX-License-Identifier: GPL-2.0
/*
 * However an entry is submitted, it runs with its own arguments and completes with
 * its own result; and what a ring does to the ioctls of its thread.
 */
#include <poll.h>
#include <sys/eventfd.h>

#include "lib/harness.h"
#include "lib/ring.h"

#define SENDS 12

static const unsigned int setups[] = {
	0,
	IORING_SETUP_SQPOLL,
	IORING_SETUP_SQE128 | IORING_SETUP_CQE32,
	IORING_SETUP_SINGLE_ISSUER | IORING_SETUP_DEFER_TASKRUN,
};

FIXTURE(submit){};

FIXTURE_SETUP(submit)
{
	if (open_device())
		SKIP(return, "cannot open " SYNCDEMO_DEVICE ": %m");
	SKIP_WITHOUT_RINGS();
}

FIXTURE_TEARDOWN(submit)
{
}

/* What is in front of each send, and holds it back while its slot is used again. */
enum front {
	BUSY_WORKER, /* not linked: the ring's only worker waits for a unit */
	OUR_ENTRY, /* linked to a down */
	OUR_ASYNC_ENTRY, /* the same, so that the send is first seen in a worker */
	FOREIGN_ENTRY, /* linked to a poll, so that the module sees nothing of the chain */
	DRAIN,
	FRONTS
};

struct post {
	struct io_uring ring;
	enum front front;
	unsigned int send_flags, entries;
	int semaphore, giver, bell, channel;
	struct syncdemo_op letters[SENDS];
};

static struct io_uring_sqe *next_entry(struct post *post, unsigned int room)
{
	if (io_uring_sq_space_left(&post->ring) < room) {
		io_uring_submit(&post->ring);
		WAIT_UNTIL(io_uring_sq_space_left(&post->ring) >= room);
	}
	post->entries++;
	return io_uring_get_sqe(&post->ring);
}

static void queue_down(struct post *post, struct io_uring_sqe *sqe, unsigned int flags)
{
	syncdemo_prep_call(sqe, join(post->semaphore), SYNCDEMO_IOC_DOWN, NULL);
	io_uring_sqe_set_flags(sqe, flags);
}

static void queue_poll(struct post *post, struct io_uring_sqe *sqe, unsigned int flags)
{
	io_uring_prep_poll_add(sqe, post->bell, POLLIN);
	io_uring_sqe_set_flags(sqe, flags);
}

static void queue_front(struct post *post, bool first)
{
	switch (post->front) {
	case BUSY_WORKER:
		if (first)
			queue_down(post, next_entry(post, 1), 0);
		break;
	case OUR_ENTRY:
		queue_down(post, next_entry(post, 2), IOSQE_IO_LINK);
		break;
	case OUR_ASYNC_ENTRY:
		queue_down(post, next_entry(post, 2), IOSQE_IO_HARDLINK | IOSQE_ASYNC);
		break;
	case FOREIGN_ENTRY:
		queue_poll(post, next_entry(post, 2), IOSQE_IO_LINK);
		break;
	default:
		if (first)
			queue_poll(post, next_entry(post, 1), 0);
	}
}

/* The sends differ in nothing but their arguments: one seat, one tag, the same flags. */
static void send_all(struct post *post)
{
	int sender = join(post->channel);

	for (unsigned int i = 0; i < SENDS; i++) {
		struct io_uring_sqe *sqe;

		queue_front(post, !i);
		post->letters[i] = (struct syncdemo_op){ .peer = 0, .length = 1, .message = { i } };
		sqe = next_entry(post, 1);
		syncdemo_prep_call(sqe, sender, SYNCDEMO_IOC_SEND, &post->letters[i]);
		io_uring_sqe_set_flags(sqe, post->send_flags);
	}
	io_uring_submit(&post->ring);
	WAIT_UNTIL(!io_uring_sq_ready(&post->ring));

	MUST(!eventfd_write(post->bell, 1));
	for (unsigned int i = 0; i < SENDS; i++)
		MUST(!syncdemo_up(post->giver));
	while (post->entries--) {
		struct io_uring_cqe *cqe;

		MUST(!io_uring_wait_cqe(&post->ring, &cqe) && cqe->res >= 0);
		io_uring_cqe_seen(&post->ring, cqe);
	}
}

/* Gives a bit for each letter that arrived. */
static unsigned int deliveries(unsigned int size, unsigned int setup, enum front front,
			       unsigned int send_flags)
{
	struct post post = { .front = front, .send_flags = send_flags, .bell = eventfd(0, 0) };
	unsigned int arrived = 0, from = SYNCDEMO_ANY_SEAT;
	unsigned char text[SYNCDEMO_MESSAGE_SIZE];
	int receiver;

	choose("semaphore");
	post.semaphore = create(SENDS + 1);
	post.giver = join(post.semaphore);
	choose("channel-async");
	post.channel = create(2);
	receiver = join(post.channel);
	MUST(!io_uring_queue_init(size, &post.ring, setup));
	MUST(!syncdemo_ring_allow_waits(&post.ring, 1)); /* So the sends take turns at the seat. */
	send_all(&post);
	while (syncdemo_receive(receiver, &from, text, SYNCDEMO_NO_WAIT) == 1)
		arrived |= 1U << text[0];
	io_uring_queue_exit(&post.ring);
	close_range(device + 1, ~0U, 0);
	return arrived;
}

CASE(submit, each_entry_runs_with_its_own_arguments)
{
	const unsigned int all = (1U << SENDS) - 1;

	EXPECT_EQ(all, deliveries(1, 0, BUSY_WORKER, 0));
	EXPECT_EQ(all, deliveries(2, 0, FOREIGN_ENTRY, IOSQE_ASYNC));
	for (size_t i = 0; i < ARRAY_SIZE(setups); i++) {
		for (enum front front = 0; front < FRONTS; front++) {
			unsigned int flags = front == DRAIN ? IOSQE_IO_DRAIN : 0;
			unsigned int arrived = deliveries(2 << i % 3, setups[i], front, flags);

			if (arrived != all)
				TH_LOG("setup %#x, front %d", setups[i], front);
			EXPECT_EQ(all, arrived);
		}
	}
}

/* EMPTY runs during submission, and a barrier's arrival in a worker. */
CASE(submit, a_positive_result_completes_and_is_no_failure)
{
	struct __kernel_timespec limit = { .tv_sec = TEST_SECONDS };
	int monitor, barrier;

	choose("monitor-continue");
	monitor = join(create(1));
	ASSERT_EQ(0, syncdemo_acquire(monitor, SYNCDEMO_FOREVER));
	choose("counter");
	barrier = join(create(1));
	for (size_t i = 0; i < 2 * ARRAY_SIZE(setups); i++) {
		unsigned int command = i % 2 ? SYNCDEMO_IOC_ARRIVE : SYNCDEMO_IOC_EMPTY;
		int seat = i % 2 ? barrier : monitor;
		struct io_uring_sqe *timeout;
		struct io_uring ring;

		ASSERT_EQ(0, io_uring_queue_init(4, &ring, setups[i / 2]));
		io_uring_sqe_set_flags(queue(&ring, seat, command, NULL, OTHER), IOSQE_IO_LINK);
		io_uring_sqe_set_flags(queue(&ring, seat, command, NULL, WAITER), IOSQE_IO_LINK);
		timeout = io_uring_get_sqe(&ring);
		io_uring_prep_link_timeout(timeout, &limit, 0);
		io_uring_sqe_set_data64(timeout, OTHER);
		EXPECT_EQ(1, complete(&ring, 3));
		io_uring_queue_exit(&ring);
	}
}

/* A linked time-out may not, since the first attempt is the one that waits. */
CASE(submit, a_deadline_ends_a_wait_that_begins_in_a_worker)
{
	struct syncdemo_op forever = {}, soon;
	struct io_uring ring;
	int seat;

	choose("semaphore");
	seat = join(create(1));
	ASSERT_EQ(0, io_uring_queue_init(2, &ring, 0));
	soon = syncdemo_op_until(now() + MS);
	io_uring_sqe_set_flags(queue(&ring, seat, SYNCDEMO_IOC_DOWN, &soon, WAITER), IOSQE_ASYNC);
	EXPECT_EQ(-ETIMEDOUT, complete(&ring, 1));

	ASSERT_EQ(0, syncdemo_up(seat));
	soon = syncdemo_op_until(now() + MS);
	io_uring_sqe_set_flags(queue(&ring, seat, SYNCDEMO_IOC_DOWN, &forever, OTHER),
			       IOSQE_IO_LINK);
	queue(&ring, seat, SYNCDEMO_IOC_DOWN, &soon, WAITER);
	EXPECT_EQ(-ETIMEDOUT, complete(&ring, 2));
}

CASE(submit, a_multishot_command_is_refused)
{
	const __u32 multishot = 1U << 1; /* of Linux 6.18 */
	struct io_uring_sqe *sqe;
	struct io_uring ring;
	int seat;

	choose("semaphore");
	seat = join(create(1));
	ASSERT_EQ(0, io_uring_queue_init(2, &ring, 0));
	sqe = queue(&ring, seat, SYNCDEMO_IOC_UP, NULL, WAITER);
	sqe->rw_flags = multishot; /* Older headers have no other name for the field. */
	io_uring_sqe_set_flags(sqe, IOSQE_BUFFER_SELECT);
	io_uring_submit(&ring);
	WAIT_UNTIL(io_uring_cq_ready(&ring));
	EXPECT_GT(0, complete(&ring, 1));
	EXPECT_EQ(0, state_of(seat).value);
}

struct bystander {
	unsigned int setup;
	int semaphore, seat, giver, bell;
	bool gives; /* its ring gives a unit once the bell has rung */
};

static void wait_beside_a_ring(const struct bystander *it)
{
	struct io_uring_sqe *sqe;
	struct io_uring ring;

	MUST(!io_uring_queue_init(2, &ring, it->setup));
	sqe = io_uring_get_sqe(&ring);
	io_uring_prep_poll_add(sqe, it->bell, POLLIN);
	if (it->gives) {
		io_uring_sqe_set_flags(sqe, IOSQE_IO_LINK);
		queue(&ring, it->giver, SYNCDEMO_IOC_UP, NULL, OTHER);
	}
	io_uring_submit(&ring);
	_exit(-syncdemo_down(it->seat, SYNCDEMO_FOREVER));
}

static pid_t fork_bystander(struct bystander *it)
{
	pid_t child;

	choose("semaphore");
	it->semaphore = create(3);
	it->seat = join(it->semaphore);
	it->giver = join(it->semaphore);
	it->bell = eventfd(0, 0);
	child = fork_child();
	if (!child)
		wait_beside_a_ring(it);
	await_waiters(it->semaphore, 1);
	return child;
}

/* A waiter that kept its place by ignoring its ring would wait here for ever. */
CASE(submit, a_ring_goes_on_while_its_thread_waits_in_an_ioctl)
{
	struct bystander it = { .gives = true };
	pid_t child = fork_bystander(&it);

	ASSERT_EQ(0, eventfd_write(it.bell, 1));
	EXPECT_EQ(0, reap(child));
}

CASE(submit, a_ring_that_defers_its_work_leaves_a_waiter_its_place)
{
	struct bystander it = { .setup = IORING_SETUP_SINGLE_ISSUER | IORING_SETUP_DEFER_TASKRUN };
	pid_t child = fork_bystander(&it);
	struct waiter second;

	start_waiting(&second, join(it.semaphore), SYNCDEMO_IOC_DOWN);
	ASSERT_EQ(0, eventfd_write(it.bell, 1));
	usleep(20000);
	ASSERT_EQ(0, syncdemo_up(it.giver));
	EXPECT_EQ(0, reap(child));
	EXPECT_EQ(0, state_of(it.semaphore).counters.abandoned);
}

TEST_HARNESS_MAIN
