// SPDX-License-Identifier: GPL-2.0
/*
 * Loops inside the module, and the kernel's own locks that only they can use.
 */
#include "lib/harness.h"

#define LOOP SYNCDEMO_IOC_LOOP
#define WATCHED (SYNCDEMO_LOOP_WATCH | SYNCDEMO_LOOP_VARY)
#define THREADS 3
#define NOBODY 65534

static const char *const kernel_locks[] = { "kernel-mutex", "kernel-spinlock", "irqoff" };

DEVICE_FIXTURE(loop);

static int loop_with(int seat, struct syncdemo_loop args)
{
	return call(seat, LOOP, &args);
}

CASE(loop, errors_are_those_of_the_table)
{
	const struct syncdemo_loop bad[] = {
		{ .turns = 0 },
		{ .turns = SYNCDEMO_MAX_TURNS + 1 },
		{ .turns = 1, .flags = 4 },
		{ .turns = 1, .inside = SYNCDEMO_MAX_SPINS + 1 },
		{ .turns = 1, .outside = SYNCDEMO_MAX_SPINS + 1 },
		{ .turns = 1, .seed = 1 },
		{ .turns = 1, .write_every = 1 },
		{ .turns = 1, .reserved0 = 1 },
		{ .turns = 1, .reserved[7] = 1 },
	};
	const struct syncdemo_loop one = { .turns = 1 };
	int lock, seat;

	choose("ticket");
	lock = create(2);
	seat = join(lock);
	for (size_t i = 0; i < ARRAY_SIZE(bad); i++)
		EXPECT_EQ(-EINVAL, loop_with(seat, bad[i]));
	EXPECT_EQ(-EFAULT, call(seat, LOOP, BAD_POINTER));
	EXPECT_EQ(-ENOTTY, loop_with(lock, one));
	EXPECT_EQ(0, state_of(lock).counters.operations);

	ASSERT_EQ(0, call(seat, SYNCDEMO_IOC_ACQUIRE, NULL));
	EXPECT_EQ(-EDEADLK, loop_with(seat, one));
	close(seat);
	seat = join(lock);
	EXPECT_EQ(-EOWNERDEAD, loop_with(seat, one));
	EXPECT_EQ(0, call(seat, SYNCDEMO_IOC_RELEASE, NULL));
	choose("channel-sync");
	EXPECT_EQ(-ENOTTY, loop_with(join(create(2)), one));
}

struct race {
	int seats[THREADS];
	struct syncdemo_loop loops[THREADS];
};

static void run_loop(unsigned int me, void *context)
{
	struct race *race = context;

	MUST(call(race->seats[me], LOOP, &race->loops[me]) == 0);
}

static void check_race(void)
{
	unsigned int threads = seats_near(THREADS), turns = 40, leads = 0, updates = 0;
	struct syncdemo_create request = request_for(threads);
	uint64_t count = 0;
	struct race race;
	int object;

	request.value = subject.kind == SYNCDEMO_KIND_SEMAPHORE;
	object = create_from(&request);
	for (unsigned int i = 0; i < threads; i++) {
		race.seats[i] = join(object);
		race.loops[i] = (struct syncdemo_loop){
			.flags = WATCHED,
			.turns = turns,
			.inside = 1000,
			.seed = first_seed() + i,
			.write_every = subject.kind == SYNCDEMO_KIND_RWLOCK ? 4 : 0,
		};
	}
	run_threads(threads, run_loop, &race);

	for (unsigned int i = 0; i < threads; i++) {
		MUST(race.loops[i].done == turns && !race.loops[i].faults);
		leads += race.loops[i].leads;
		updates += race.loops[i].updates;
		count = race.loops[i].count > count ? race.loops[i].count : count;
	}
	MUST(count == updates && state_of(object).holder == SYNCDEMO_NO_SEAT);
	if (subject.kind == SYNCDEMO_KIND_BARRIER)
		MUST(leads == turns);
	else
		MUST(updates == threads * turns / (race.loops->write_every ?: 1));
}

CASE(loop, every_turn_is_counted)
{
	for_each_algorithm(0)
		if (subject.kind != SYNCDEMO_KIND_CHANNEL)
			check_race();
	choose("kernel-mutex");
	check_race();
}

CASE(loop, two_inside_are_seen)
{
	struct syncdemo_loop watched = { .flags = SYNCDEMO_LOOP_WATCH,
					 .turns = 100,
					 .inside = SYNCDEMO_MAX_SPINS };
	struct race race;
	int lock;

	if (sysconf(_SC_NPROCESSORS_ONLN) < 2)
		SKIP(return, "it takes two CPUs");
	choose("nolock");
	lock = create(THREADS);
	for (unsigned int i = 0; i < THREADS; i++) {
		race.seats[i] = join(lock);
		race.loops[i] = watched;
	}
	WAIT_UNTIL((run_threads(THREADS, run_loop, &race),
		    race.loops[0].faults || race.loops[1].faults || race.loops[2].faults));
}

static void wait_in_loop(struct waiter *waiter, int seat, struct syncdemo_loop *args)
{
	start_call_with(waiter, seat, LOOP, args);
	WAIT_UNTIL(state_of(seat).waiters == 1);
}

CASE(loop, a_signal_ends_it_and_it_says_how_far_it_got)
{
	struct syncdemo_loop args = { .flags = SYNCDEMO_LOOP_WATCH, .turns = 5 };
	struct syncdemo_loop other = args;
	struct waiter waiter;
	int barrier, early, late;

	choose("counter");
	barrier = create(2);
	early = join(barrier);
	late = join(barrier);
	wait_in_loop(&waiter, early, &args);
	EXPECT_EQ(-EBUSY, loop_with(early, other));
	other.turns = 2;
	ASSERT_EQ(0, call(late, LOOP, &other));
	WAIT_UNTIL(seat_state(barrier, 0).counters.operations == 2 && state_of(barrier).waiters);
	interrupt(&waiter, SA_RESTART);
	ASSERT_EQ(-EINTR, finish_call(&waiter));
	EXPECT_EQ(2, args.done);

	/* Its third arrival stands. */
	args.turns = 1;
	other.turns = 1;
	ASSERT_EQ(0, call(late, LOOP, &other));
	ASSERT_EQ(0, call(early, LOOP, &args));
	EXPECT_EQ(0, args.faults + other.faults);
}

CASE(loop, the_kernels_locks_cannot_be_taken_to_user_space)
{
	for (size_t i = 0; i < ARRAY_SIZE(kernel_locks); i++) {
		choose(kernel_locks[i]);
		EXPECT_EQ(-ENOTTY, call(join(create(1)), SYNCDEMO_IOC_ACQUIRE, NULL));
	}
}

CASE(loop, stopping_preemption_takes_privilege)
{
	for (size_t i = 0; i < ARRAY_SIZE(kernel_locks); i++) {
		const struct syncdemo_loop one = { .turns = 1 };
		pid_t child;
		int seat;

		choose(kernel_locks[i]);
		seat = join(create(1));
		child = fork_child();
		if (!child) {
			MUST(geteuid() || !setuid(NOBODY));
			_exit(-loop_with(seat, one));
		}
		EXPECT_EQ(i ? EPERM : 0, WEXITSTATUS(reap(child)));
	}
}

CASE(loop, a_killed_loop_leaves_the_kernels_lock_free)
{
	const struct syncdemo_loop longest = { .turns = SYNCDEMO_MAX_TURNS,
					       .inside = SYNCDEMO_MAX_SPINS };

	if (geteuid())
		SKIP(return, "it takes CAP_SYS_ADMIN");
	for (size_t i = 0; i < ARRAY_SIZE(kernel_locks); i++) {
		pid_t children[2];
		int lock;

		choose(kernel_locks[i]);
		lock = create(3);
		for (unsigned int seat = 0; seat < 2; seat++) {
			children[seat] = fork_child();
			for (int own = children[seat] ? -1 : join(lock); own >= 0;)
				MUST(!loop_with(own, longest));
			WAIT_UNTIL(seat_state(lock, seat).counters.operations);
		}
		kill_child(children[0]);
		kill_child(children[1]);
		EXPECT_EQ(0, loop_with(join(lock), (struct syncdemo_loop){ .turns = 10 }));
	}
}

TEST_HARNESS_MAIN
