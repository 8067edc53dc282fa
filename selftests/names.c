// SPDX-License-Identifier: GPL-2.0
/*
 * Objects by name: who shares one, and how long it lasts.
 */
#include <sched.h>
#include <sys/prctl.h>
#include <sys/resource.h>

#include "lib/harness.h"
#include "lib/mapped.h"

#define NAME "selftest"
#define NOBODY 65534

DEVICE_FIXTURE(names);

/* Opens or makes NAME, as a lock of two seats, and says whether it made it. */
static bool is_new(int *object)
{
	struct syncdemo_create request = { .algorithm = "ticket", .seats = 2 };
	int created;

	*object = syncdemo_create_named(device, NAME, &request, &created);
	MUST(*object >= 0);
	return created;
}

static bool exists(const char *name)
{
	int object = syncdemo_open_named(device, name, NULL);

	MUST(object >= 0 || object == -ENOENT);
	return object >= 0 && !close(object);
}

CASE(names, every_kind_has_one_for_as_long_as_it_lasts)
{
	for_each_algorithm(0) {
		struct syncdemo_create request = request_for(2), found;
		int created, first, second, seat;

		ASSERT_FALSE(exists(NAME));
		first = syncdemo_create_named(device, NAME, &request, &created);
		ASSERT_TRUE(first >= 0 && created);
		ASSERT_EQ(SYNCDEMO_STATE_NAMED, state_of(first).flags);
		ASSERT_EQ(0, strcmp(NAME, state_of(first).label));
		ASSERT_EQ(FD_CLOEXEC, fcntl(first, F_GETFD));

		/* What comes back asks for the same object again. */
		second = syncdemo_open_named(device, NAME, &found);
		request.max_value = state_of(first).max_value;
		ASSERT_EQ(0, memcmp(&request, &found, sizeof(found)));
		close(second);
		second = syncdemo_create_named(device, NAME, &found, &created);
		ASSERT_TRUE(second >= 0 && !created);
		ASSERT_EQ(state_of(first).id, state_of(second).id);

		seat = join(second);
		ASSERT_EQ(1, state_of(first).joined);
		close(first);
		close(second);
		ASSERT_TRUE(exists(NAME));
		close(seat);
	}
	ASSERT_FALSE(exists(NAME));
}

CASE(names, a_mapping_keeps_one_and_all_who_open_it_share_a_gate)
{
	struct syncdemo_attachment first, second;
	struct syncdemo_create request;
	int object;

	choose("ticket");
	request = mapped_request(2);
	object = syncdemo_create_named(device, NAME, &request, NULL);
	first = attach(object);
	close(object);
	ASSERT_EQ(0, syncdemo_lock(&first, SYNCDEMO_FOREVER));

	object = syncdemo_open_named(device, NAME, NULL);
	second = attach(object);
	close(object);
	ASSERT_EQ(-EAGAIN, syncdemo_lock(&second, SYNCDEMO_NO_WAIT));
	close(first.seat);
	ASSERT_EQ(-EOWNERDEAD, syncdemo_lock(&second, SYNCDEMO_NO_WAIT));
	leave(&second);
	EXPECT_TRUE(exists(NAME));
	syncdemo_detach(&first);
	EXPECT_FALSE(exists(NAME));
}

/* Asks for NAME with one change to @made, and expects to be told what it is. */
#define EXPECT_MISMATCH(made, change)                                         \
	do {                                                                  \
		struct syncdemo_create other = (made);                        \
                                                                              \
		change;                                                       \
		EXPECT_TRUE(is_refused_for(&other, &(made))) TH_LOG(#change); \
	} while (0)

static bool is_refused_for(const struct syncdemo_create *other, const struct syncdemo_create *made)
{
	struct syncdemo_named request = { .name = NAME,
					  .flags = SYNCDEMO_NAMED_CREATE,
					  .create = *other };

	return syncdemo_create_named(device, NAME, other, NULL) == -EEXIST &&
	       call(device, SYNCDEMO_IOC_OPEN_NAMED, &request) == -EEXIST &&
	       !memcmp(&request.create, made, sizeof(*made));
}

CASE(names, other_parameters_are_refused)
{
	struct syncdemo_create request = {
		.algorithm = "semaphore", .flags = SYNCDEMO_CREATE_JITTER, .seats = 2, .value = 1
	};
	int object = syncdemo_create_named(device, NAME, &request, NULL);

	request.max_value = SYNCDEMO_MAX_VALUE;
	EXPECT_MISMATCH(request, strcpy(other.algorithm, "semaphore-weak"));
	EXPECT_MISMATCH(request, other.flags = 0);
	EXPECT_MISMATCH(request, other.policy = SYNCDEMO_WAIT_PARK);
	EXPECT_MISMATCH(request, other.seats++);
	EXPECT_MISMATCH(request, other.value--);
	EXPECT_MISMATCH(request, other.max_value = 5);
	EXPECT_MISMATCH(request, other.seed = 1);

	/* The value that counts is the first one, and bytes behind a NUL are nothing. */
	ASSERT_EQ(0, call(join(object), SYNCDEMO_IOC_DOWN, NULL));
	request.max_value = 0;
	request.algorithm[SYNCDEMO_NAME_SIZE - 2] = 'x';
	object = syncdemo_create_named(device, NAME, &request, NULL);
	EXPECT_EQ(0, state_of(object).value);

	close_range(device + 1, ~0U, 0);
	ASSERT_TRUE(is_new(&object));
	close(syncdemo_open_named(device, NAME, &request));
	EXPECT_MISMATCH(request, other.flags = SYNCDEMO_CREATE_MAPPED);
}

CASE(names, a_barrier_that_has_lost_a_seat_gives_its_name_up)
{
	const struct syncdemo_create request = { .algorithm = "counter", .seats = 2 };
	int broken = syncdemo_create_named(device, NAME, &request, NULL), fresh, created;

	EXPECT_EQ(SYNCDEMO_STATE_NAMED, state_of(broken).flags);
	close(join(broken));
	EXPECT_EQ(SYNCDEMO_STATE_BROKEN, state_of(broken).flags);
	EXPECT_FALSE(exists(NAME));
	fresh = syncdemo_create_named(device, NAME, &request, &created);
	ASSERT_TRUE(fresh >= 0 && created);
	join(fresh);

	/* The old one does not take the name along when it goes. */
	close(broken);
	EXPECT_TRUE(exists(NAME));
}

CASE(names, any_bytes_will_do_and_each_one_counts)
{
	static const char *const names[] = {
		"a", "A", "a ", "aa", "../a", "\xff\x01", "x\nsyncdemo-holder:\t9",
	};
	struct syncdemo_create request = { .algorithm = "ticket", .seats = 1, .label = "a" };
	char longest[SYNCDEMO_LABEL_SIZE + 1] = "";
	int created;

	create_from(&request); /* A label is no name. */
	request.label[0] = 0;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		int object = syncdemo_create_named(device, names[i], &request, &created);

		ASSERT_TRUE(object >= 0 && created);
		EXPECT_EQ(0, strcmp(names[i], state_of(object).label));
		EXPECT_EQ(NULL, strstr(fdinfo(object), "\nsyncdemo-holder"));
	}

	memset(longest, 'n', SYNCDEMO_LABEL_SIZE - 1);
	ASSERT_LE(0, syncdemo_create_named(device, longest, &request, NULL));
	EXPECT_TRUE(exists(longest));
	longest[SYNCDEMO_LABEL_SIZE - 1] = 'n';
	EXPECT_EQ(-ENAMETOOLONG, syncdemo_open_named(device, longest, NULL));
	EXPECT_EQ(-ENAMETOOLONG, syncdemo_create_named(device, longest, &request, NULL));
	longest[SYNCDEMO_LABEL_SIZE - 1] = 0;
	longest[SYNCDEMO_LABEL_SIZE - 2] = 'm';
	EXPECT_FALSE(exists(longest));
}

CASE(names, each_effective_user_has_their_own)
{
	int ours, theirs, again;
	pid_t child;

	if (geteuid())
		SKIP(return, "needs root, to be another user");
	ASSERT_TRUE(is_new(&ours));
	ASSERT_EQ(0, seteuid(NOBODY));
	EXPECT_FALSE(exists(NAME));
	ASSERT_TRUE(is_new(&theirs));
	EXPECT_LE(0, join(ours)); /* A descriptor works for whoever has it. */

	ASSERT_EQ(0, seteuid(0));
	ASSERT_FALSE(is_new(&again));
	EXPECT_EQ(state_of(ours).id, state_of(again).id);

	/* To be root in a user namespace is to be the same user still. */
	child = fork_child();
	if (!child) {
		MUST(!setuid(NOBODY) && !prctl(PR_SET_DUMPABLE, 1));
		if (!unshare(CLONE_NEWUSER))
			MUST(!write_text("/proc/self/uid_map", "0 65534 1") && !geteuid());
		_exit(is_new(&again) || state_of(again).id != state_of(theirs).id);
	}
	EXPECT_EQ(0, reap(child));
}

/* A namespace that is left is soon freed, and the next may well take its address. */
CASE(names, each_ipc_namespace_has_its_own)
{
	int home = open("/proc/self/ns/ipc", O_RDONLY), ours, object;

	ASSERT_TRUE(is_new(&ours));
	for (int i = 0; i < 8; i++) {
		if (unshare(CLONE_NEWIPC))
			SKIP(return, "cannot make an IPC namespace: %m");
		ASSERT_TRUE(is_new(&object));
		ASSERT_FALSE(is_new(&object));
		usleep(10000);
	}
	ASSERT_EQ(0, setns(home, CLONE_NEWIPC));
	ASSERT_FALSE(is_new(&object));
	EXPECT_EQ(state_of(ours).id, state_of(object).id);
}

CASE(names, an_open_that_fails_leaves_none)
{
	struct syncdemo_named *request = shared_memory(sizeof(*request));
	struct rlimit before, none;

	*request = (struct syncdemo_named){ .name = NAME,
					    .flags = SYNCDEMO_NAMED_CREATE,
					    .create = { .algorithm = "ticket", .seats = 1 } };
	ASSERT_EQ(0, getrlimit(RLIMIT_NOFILE, &before));
	none = (struct rlimit){ .rlim_max = before.rlim_max };
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &none));
	EXPECT_EQ(-EMFILE, call(device, SYNCDEMO_IOC_OPEN_NAMED, request));
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &before));
	EXPECT_FALSE(exists(NAME));

	ASSERT_EQ(0, mprotect(request, sizeof(*request), PROT_READ));
	EXPECT_EQ(-EFAULT, call(device, SYNCDEMO_IOC_OPEN_NAMED, request));
	EXPECT_FALSE(exists(NAME));
}

#define RACERS 4

struct race {
	pthread_barrier_t start;
	unsigned int rounds;
	atomic_uint makers, inside;
	__u64 ids[RACERS];
};

/* A large object takes long to make, so that rivals come meanwhile. */
static void race_to_make(unsigned int me, void *context)
{
	struct race *race = context;

	for (unsigned int round = 1; round <= race->rounds; round++) {
		struct syncdemo_create request = { .algorithm = "ticket", .seats = 256 };
		int object, created;

		pthread_barrier_wait(&race->start);
		object = syncdemo_create_named(device, NAME, &request, &created);
		race->ids[me] = state_of(object).id;
		race->makers += created;
		pthread_barrier_wait(&race->start);
		MUST(race->makers == round && race->ids[me] == race->ids[0]);
		close(object);
	}
}

CASE(names, of_many_that_race_one_makes_it)
{
	struct race race = { .rounds = 50 };

	pthread_barrier_init(&race.start, NULL, RACERS);
	run_threads(RACERS, race_to_make, &race);
}

/* If an open ever got a dying object, or a second beside a live one, two would be inside. */
static void come_and_go(unsigned int me, void *context)
{
	struct race *race = context;

	for (unsigned int round = 0; round < race->rounds; round++) {
		int object, again, seat;

		race->makers += is_new(&object);
		if (round % 4) {
			close(object);
			continue;
		}
		seat = join(object);
		close(object);
		MUST(!call(seat, SYNCDEMO_IOC_ACQUIRE, NULL) && !race->inside++);
		MUST(!is_new(&again) && state_of(again).id == state_of(seat).id);
		MUST(!--race->inside && !call(seat, SYNCDEMO_IOC_RELEASE, NULL));
		close(seat);
		close(again);
	}
}

CASE(names, an_open_races_the_last_close)
{
	struct race race = { .rounds = 500 };

	/* Each maker but the first came after a last close. */
	while (race.makers < 200)
		run_threads(2, come_and_go, &race);
	EXPECT_FALSE(exists(NAME));
	report_count("names made and lost", race.makers);
}

TEST_HARNESS_MAIN
