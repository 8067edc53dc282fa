// SPDX-License-Identifier: GPL-2.0
/*
 * Mapped locks whose users are killed, write garbage, or pull the mapping about.
 */
#include "lib/harness.h"
#include "lib/mapped.h"

#define ACQUIRE SYNCDEMO_IOC_ACQUIRE
#define RELEASE SYNCDEMO_IOC_RELEASE
#define STORM_SEATS 3

struct storm {
	atomic_int inside; /* a process, or 0 */
	atomic_uint entries, died_inside, deaths_told;
};

static _Noreturn void weather_storm(int object, struct storm *storm, unsigned int seed)
{
	struct syncdemo_attachment lock = attach(object);
	int me = getpid();

	for (;;) {
		unsigned int roll = rand_r(&seed);
		uint64_t until = roll % 8 ? SYNCDEMO_FOREVER : now() + MS / 4;
		int err = roll / 8 % 4 ? syncdemo_lock(&lock, until) :
					 syncdemo_acquire(lock.seat, until);
		int last;

		if (err == -ETIMEDOUT)
			continue;
		/* Only a holder that died can have left its mark. */
		last = atomic_exchange(&storm->inside, me);
		MUST(err == -EOWNERDEAD || (!err && !last));
		storm->died_inside += !!last;
		storm->deaths_told += !!err;
		if (storm->entries++ % 16 == 0)
			usleep(1);
		MUST(atomic_exchange(&storm->inside, 0) == me);
		MUST(!syncdemo_unlock(&lock));
	}
}

static pid_t fork_into_storm(int object, struct storm *storm, unsigned int seed)
{
	pid_t child = fork_child();

	if (!child)
		weather_storm(object, storm, seed);
	return child;
}

/* Gives how many deaths inside were seen. */
static unsigned int kill_at_random(unsigned int kills, struct storm *storm, unsigned int *seed)
{
	unsigned int count = seats_near(STORM_SEATS);
	int object = create_mapped(count), err;
	struct syncdemo_attachment survivor;
	pid_t children[count];

	*storm = (struct storm){};
	for (unsigned int i = 0; i < count; i++)
		children[i] = fork_into_storm(object, storm, rand_r(seed));
	for (unsigned int i = 0; i < kills; i++) {
		unsigned int victim = rand_r(seed) % count, entries;

		usleep(rand_r(seed) % 500);
		kill_child(children[victim]);
		entries = storm->entries;
		WAIT_UNTIL(storm->entries > entries + 1);
		children[victim] = fork_into_storm(object, storm, rand_r(seed));
		WAIT_UNTIL(state_of(object).joined == count);
	}
	MUST(storm->deaths_told <= kills);
	for (unsigned int i = 0; i < count; i++)
		kill_child(children[i]);

	/* No claim of the dead is left in the gate, and no place of theirs in the queue. */
	survivor = attach(object);
	err = syncdemo_lock(&survivor, SYNCDEMO_NO_WAIT);
	MUST(err == -EOWNERDEAD || (!err && !storm->inside));
	MUST(!syncdemo_unlock(&survivor) && !survivor.gate->word);
	leave(&survivor);
	return storm->died_inside;
}

POLICY_FIXTURE(harm);

/* The three policies share $SYNCDEMO_KILLS. Spinners that outnumber the CPUs are slow. */
CASE(harm, survivors_go_on_and_hear_of_each_death_inside)
{
	unsigned int seed = first_seed(), locks = 0, died_inside = 0, each;
	unsigned int kills = setting("SYNCDEMO_KILLS", is_debug_kernel() ? 60 : 150);
	struct storm *storm = shared_memory(sizeof(*storm));

	for_each_mapped_lock()
		locks++;
	each = kills * (policy == SYNCDEMO_WAIT_SPIN ? 2 : 9) / 20 / locks + 1;
	for_each_mapped_lock()
		died_inside += kill_at_random(each, storm, &seed);
	kills = each * locks;
	for (choose("ticket"); !died_inside; kills += each)
		died_inside = kill_at_random(each, storm, &seed);
	report_count("kills", kills);
	report_count("deaths inside a mapped lock", died_inside);
}

static __u32 garbage(unsigned int *seed)
{
	static const __u32 edges[] = { 0, 1, 2, 3, 0x401, 0x7fff, 0x8000, 0x10000, ~0U };
	__u32 one = edges[rand_r(seed) % ARRAY_SIZE(edges)];

	return rand_r(seed) % 4 ? one | edges[rand_r(seed) % ARRAY_SIZE(edges)] : rand_r(seed) * 3U;
}

CASE(harm, garbage_in_the_gate_hurts_only_its_lock)
{
	unsigned int seed = first_seed();

	for_each_mapped_lock() {
		int object = create_mapped(2), seat = join(object), other = join(object);
		struct syncdemo_gate *gate = map_gate(object);
		struct waiter waiter;

		for (int i = 0; i < 12; i++) {
			unsigned int holder;
			int err;

			gate->word = garbage(&seed);
			holder = state_of(object).holder;
			ASSERT_TRUE(holder < 2 || holder == SYNCDEMO_NO_SEAT);
			fdinfo(object);
			err = i % 2 ? try_call(seat, ACQUIRE) :
				      call_until(seat, ACQUIRE, now() + MS / 4);
			ASSERT_TRUE(!err || err == -EAGAIN || err == -ETIMEDOUT ||
				    err == -EDEADLK || err == -EOWNERDEAD);
			gate->word = garbage(&seed);
			err = call(seat, RELEASE, NULL);
			ASSERT_TRUE(!err || err == -EPERM);
			close(seat);
			seat = join(object);
		}

		/* A wait for a holder that does not exist can still be ended. */
		gate->word = SYNCDEMO_MAX_SEATS + 1;
		start_waiting(&waiter, seat, ACQUIRE);
		memset(gate, 0xff, getpagesize());
		interrupt(&waiter, 0);
		ASSERT_EQ(-EINTR, finish_call(&waiter));

		/* The queue is whole: with the gate put right, a waiter gets through it. */
		memset(gate, 0, getpagesize());
		ASSERT_EQ(0, call(other, ACQUIRE, NULL));
		start_waiting(&waiter, seat, ACQUIRE);
		ASSERT_EQ(0, call(other, RELEASE, NULL));
		ASSERT_EQ(0, finish_call(&waiter));
		munmap(gate, sizeof(*gate));
	}
}

CASE(harm, a_mapping_can_go_or_move_in_mid_use)
{
	struct syncdemo_attachment holder;
	size_t page = getpagesize();
	struct waiter waiter;
	int object;

	choose("ticket");
	object = create_held(&holder);
	start_waiting(&waiter, join(object), ACQUIRE);

	ASSERT_EQ(0, madvise(holder.gate, page, MADV_DONTNEED));
	holder.gate = mremap(holder.gate, page, page, MREMAP_MAYMOVE | MREMAP_FIXED,
			     shared_memory(page));
	ASSERT_NE(MAP_FAILED, holder.gate);
	ASSERT_EQ(-EDEADLK, syncdemo_lock(&holder, SYNCDEMO_FOREVER));

	ASSERT_EQ(0, munmap(holder.gate, page));
	ASSERT_FALSE(waiter.done);
	close(holder.seat);
	EXPECT_EQ(-EOWNERDEAD, finish_call(&waiter));
}

CASE(harm, a_child_shares_the_gate_and_the_seat)
{
	struct syncdemo_attachment holder;
	struct waiter waiter;
	pid_t child;
	int object;

	choose("ticket");
	object = create_held(&holder);

	/* Its exit is no death, and what it does with the seat counts. */
	child = fork_child();
	if (!child)
		_exit(0);
	ASSERT_EQ(0, reap(child));
	ASSERT_EQ(0, state_of(object).holder);
	start_waiting(&waiter, join(object), ACQUIRE);
	child = fork_child();
	if (!child)
		_exit(-syncdemo_unlock(&holder));
	ASSERT_EQ(0, reap(child));
	ASSERT_EQ(0, finish_call(&waiter));

	/* A child that has only the mapping does not keep a dead holder's seat open. */
	ASSERT_EQ(0, call(waiter.seat, RELEASE, NULL));
	ASSERT_EQ(0, syncdemo_lock(&holder, SYNCDEMO_FOREVER));
	child = fork_child();
	if (!child) {
		close_range(device, ~0U, 0);
		pause();
	}
	close(holder.seat);
	EXPECT_EQ(-EOWNERDEAD, call_until(waiter.seat, ACQUIRE, now() + PATIENCE));
	kill_child(child);
}

DEVICE_FIXTURE(page);

CASE(page, it_outlives_every_descriptor_and_then_goes)
{
	long users = module_users();
	struct syncdemo_attachment lock;
	int object;

	choose("ticket");
	object = create_mapped(1);
	lock = attach(object);
	ASSERT_EQ(0, syncdemo_lock(&lock, SYNCDEMO_FOREVER));
	close(object);
	close(lock.seat);
	close(device);
	ASSERT_LT(0, module_users());

	ASSERT_EQ(0, madvise(lock.gate, getpagesize(), MADV_DONTNEED));
	EXPECT_NE(0, lock.gate->word);
	EXPECT_EQ(-EBADF, syncdemo_lock(&lock, SYNCDEMO_FOREVER));
	syncdemo_detach(&lock);
	WAIT_UNTIL(module_users() < users);
}

CASE(page, it_holds_nothing_but_the_gate)
{
	size_t page = getpagesize();
	struct syncdemo_attachment holder;
	struct waiter waiter;
	char *bytes;
	pid_t child;
	int object;

	/* The next object may well get the page that this one has filled. */
	choose("ticket");
	object = create_mapped(2);
	munmap(memset(map_gate(object), 0xff, page), page);
	close(object);

	object = create_held(&holder);
	start_waiting(&waiter, join(object), ACQUIRE);
	ASSERT_EQ(0, syncdemo_unlock(&holder));
	ASSERT_EQ(0, finish_call(&waiter));
	bytes = (char *)holder.gate;
	for (size_t i = sizeof(*holder.gate); i < page; i++)
		MUST(!bytes[i]);

	/* Nor does a mapping that has been grown reach whatever lies behind it. */
	bytes = mremap(bytes, page, 2 * page, MREMAP_MAYMOVE);
	if (bytes == MAP_FAILED)
		return;
	child = fork_child();
	if (!child)
		_exit(bytes[page]);
	EXPECT_EQ(SIGBUS, WTERMSIG(reap(child)));
}

TEST_HARNESS_MAIN
