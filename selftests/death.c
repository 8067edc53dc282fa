// SPDX-License-Identifier: GPL-2.0
/*
 * Processes that are stopped or killed while they hold or wait.
 */
#include "lib/harness.h"
#include "lib/mutex.h"

POLICY_FIXTURE(death);

/* Forks a process that takes the mutex and keeps it; returns once it waits. */
static pid_t fork_taker(const struct mutex *mutex)
{
	pid_t child = fork_child();

	if (!child) {
		close(mutex->holder);
		MUST(!call(join_with(mutex->object, mutex->join_flags), mutex->take, NULL));
		for (;;)
			pause();
	}
	WAIT_UNTIL(state_of(mutex->object).waiters == 1);
	return child;
}

static void stop_and_continue(pid_t child)
{
	int status;

	kill(child, SIGSTOP);
	MUST(waitpid(child, &status, WUNTRACED) == child && WIFSTOPPED(status));
	kill(child, SIGCONT);
}

CASE(death, only_a_holders_death_is_reported)
{
	for_each_mutex(mutex, 2) {
		struct waiter waiter;
		pid_t child;

		kill_child(fork_taker(&mutex));
		WAIT_UNTIL(state_of(mutex.object).joined == 1);
		ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
		ASSERT_EQ(0, call(mutex.holder, mutex.take, NULL));

		child = fork_taker(&mutex);
		stop_and_continue(child);
		ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
		WAIT_UNTIL(seat_state(mutex.object, 1).holds == 1);

		start_waiting(&waiter, mutex.holder, mutex.take);
		stop_and_continue(child);
		ASSERT_FALSE(waiter.done);
		kill_child(child);
		ASSERT_EQ(subject.kind == SYNCDEMO_KIND_LOCK ? -EOWNERDEAD : 0,
			  finish_call(&waiter));
		ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
		ASSERT_EQ(0, call(mutex.holder, mutex.take, NULL));
	}
}

CASE(death, a_seat_lasts_as_long_as_any_copy_or_call)
{
	struct waiter waiter;
	int lock, holder, seat;
	pid_t child;

	choose("ticket");
	lock = create(2);
	holder = join(lock);
	child = fork_child();
	if (!child)
		_exit(-call(holder, SYNCDEMO_IOC_ACQUIRE, NULL));
	ASSERT_EQ(0, reap(child));
	ASSERT_EQ(0, state_of(lock).holder);

	seat = join(lock);
	start_waiting(&waiter, seat, SYNCDEMO_IOC_ACQUIRE);
	close(seat);
	ASSERT_EQ(2, state_of(lock).joined);
	ASSERT_EQ(0, call(holder, SYNCDEMO_IOC_RELEASE, NULL));
	ASSERT_EQ(0, finish_call(&waiter));
	ASSERT_EQ(-EOWNERDEAD, call(holder, SYNCDEMO_IOC_ACQUIRE, NULL));
}

#define STORM_SEATS 3

struct storm {
	atomic_int inside; /* a process, or 0 */
	atomic_uint entries, deaths_told;
};

static _Noreturn void weather_storm(const struct mutex *mutex, struct storm *storm)
{
	int seat = join_with(mutex->object, mutex->join_flags), me = getpid();

	for (;;) {
		int err = call(seat, mutex->take, NULL);
		int last = atomic_exchange(&storm->inside, me);

		/* Only a holder that died can have left its mark, and a lock tells of it. */
		MUST(!err || err == -EOWNERDEAD);
		MUST(!last || err || subject.kind != SYNCDEMO_KIND_LOCK);
		storm->deaths_told += !!err;
		if (storm->entries++ % 4 == 0)
			sched_yield();
		MUST(atomic_exchange(&storm->inside, 0) == me);
		MUST(!call(seat, mutex->give, NULL));
	}
}

static pid_t fork_into_storm(const struct mutex *mutex, struct storm *storm)
{
	pid_t child = fork_child();

	if (!child)
		weather_storm(mutex, storm);
	return child;
}

DEVICE_FIXTURE(storm);

CASE(storm, survivors_go_on_whenever_the_kill_comes)
{
	struct storm *storm = shared_memory(sizeof(*storm));
	unsigned int seed = first_seed(), all_kills = 0;

	for_each_mutex(mutex, STORM_SEATS) {
		unsigned int count = seats_near(STORM_SEATS), kills = 4;
		pid_t children[count];
		int err;

		*storm = (struct storm){};
		ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
		close(mutex.holder);
		for (unsigned int i = 0; i < count; i++)
			children[i] = fork_into_storm(&mutex, storm);
		for (unsigned int i = 0; i < kills; i++) {
			unsigned int victim = rand_r(&seed) % count, entries;

			WAIT_UNTIL(state_of(mutex.object).joined == count);
			usleep(rand_r(&seed) % 2000);
			kill_child(children[victim]);
			entries = storm->entries;
			WAIT_UNTIL(storm->entries > entries + 2);
			children[victim] = fork_into_storm(&mutex, storm);
		}
		ASSERT_GE(kills, storm->deaths_told);
		for (unsigned int i = 0; i < count; i++)
			kill_child(children[i]);
		all_kills += kills + count;

		err = try_call(join(mutex.object), mutex.take);
		ASSERT_TRUE(!err || err == -EOWNERDEAD);
		ASSERT_EQ(0, state_of(mutex.object).value);
	}
	report_count("kills", all_kills);
}

TEST_HARNESS_MAIN
