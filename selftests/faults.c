// SPDX-License-Identifier: GPL-2.0
/*
 * Each allocation and user copy of a call fails in turn. The call must give
 * ENOMEM or EFAULT and change nothing; kmemleak and KASAN watch the rest.
 */
#include "lib/harness.h"
#include "lib/mapped.h"

#define FAIL_NTH "/proc/thread-self/fail-nth"
#define KNOBS "/sys/kernel/debug/"

static int fail_nth = -1;
static unsigned int faults;

FIXTURE(faults){};

FIXTURE_SETUP(faults)
{
	if (open_device())
		SKIP(return, "cannot open " SYNCDEMO_DEVICE ": %m");
	fail_nth = open(FAIL_NTH, O_RDWR);
	if (fail_nth < 0 || write_text(KNOBS "failslab/ignore-gfp-wait", "N") ||
	    write_text(KNOBS "fail_page_alloc/ignore-gfp-wait", "N") ||
	    write_text(KNOBS "fail_usercopy/verbose", "0"))
		SKIP(return, "the kernel has no fault injection");
	write_text(KNOBS "failslab/verbose", "0");
	write_text(KNOBS "fail_page_alloc/verbose", "0");
	write_text(KNOBS "fail_page_alloc/min-order", "0");
}

FIXTURE_TEARDOWN(faults)
{
}

/* This thread's @nth chance of failure from now on is taken. */
static void arm(unsigned int nth)
{
	char text[16];
	int length = sprintf(text, "%u", nth);

	MUST(write(fail_nth, text, length) == length);
}

/* Fails if there were fewer chances than that. */
static bool disarm(void)
{
	char left;
	bool reached = pread(fail_nth, &left, 1, 0) == 1 && left == '0';

	while (write(fail_nth, "0", 1) != 1)
		MUST(errno == EFAULT);
	faults += reached;
	return reached;
}

static bool inject(unsigned int nth, int *result, int fd, unsigned int command, void *argument)
{
	arm(nth);
	*result = call(fd, command, argument);
	return disarm();
}

/* A call may survive a fault, as when kvmalloc falls back; @undo then takes it back. */
static void fail_in_turn(int fd, unsigned int command, void *argument, int (*undo)(int result))
{
	unsigned int refusals = 0;
	int result;

	for (unsigned int nth = 1; inject(nth, &result, fd, command, argument); nth++) {
		MUST(result >= 0 || result == -ENOMEM || result == -EFAULT);
		refusals += result < 0;
		if (result >= 0 && undo)
			undo(result);
	}
	MUST(result >= 0 && refusals);
	if (undo)
		undo(result);
}

CASE(faults, every_call_fails_cleanly)
{
	static const char *const names[] = { "ticket", "semaphore", "counter" };
	struct syncdemo_seat_state seats[2];
	struct syncdemo_state state = { .seat_states = (uintptr_t)seats, .seat_capacity = 2 };
	struct syncdemo_op op = {};
	int object, seat;

	fail_in_turn(device, SYNCDEMO_IOC_LIST, &(struct syncdemo_algorithm){}, NULL);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		struct syncdemo_create small, large;

		choose(names[i]);
		small = request_for(2);
		large = request_for(SYNCDEMO_MAX_SEATS);
		fail_in_turn(device, SYNCDEMO_IOC_CREATE, &small, close);
		fail_in_turn(device, SYNCDEMO_IOC_CREATE, &large, close);
		fail_in_turn(create(2), SYNCDEMO_IOC_STATE, &state, NULL);
	}

	choose("semaphore");
	object = create(1);
	fail_in_turn(object, SYNCDEMO_IOC_JOIN, &(struct syncdemo_join){}, close);
	seat = join(object);
	fail_in_turn(seat, SYNCDEMO_IOC_UP, &op, NULL);
	EXPECT_EQ(1, state_of(seat).value);
	fail_in_turn(seat, SYNCDEMO_IOC_LOOP, &(struct syncdemo_loop){ .turns = 1 }, NULL);
	fail_in_turn(seat, SYNCDEMO_IOC_DOWN, &op, NULL);
	EXPECT_EQ(0, state_of(seat).value);

	/* A join that fails is not a seat that has left. */
	choose("counter");
	object = create(1);
	for (unsigned int nth = 1;
	     inject(nth, &seat, object, SYNCDEMO_IOC_JOIN, &(struct syncdemo_join){}) && seat < 0;
	     nth++)
		ASSERT_EQ(0, state_of(object).joined | state_of(object).flags);
	EXPECT_EQ(SYNCDEMO_LEADER, call(seat, SYNCDEMO_IOC_ARRIVE, NULL));
	report_count("injected faults", faults);
}

static int open_by_name(void)
{
	return syncdemo_open_named(device, "faults", NULL);
}

CASE(faults, a_failed_open_neither_makes_a_name_nor_keeps_one)
{
	struct syncdemo_named request = { .name = "faults", .flags = SYNCDEMO_NAMED_CREATE };
	const unsigned int command = SYNCDEMO_IOC_OPEN_NAMED;
	unsigned int refusals = 0;
	int object;

	choose("ticket");
	request.create = mapped_request(2);
	for (unsigned int nth = 1; inject(nth, &object, device, command, &request); nth++) {
		ASSERT_TRUE(object >= 0 || object == -ENOMEM || object == -EFAULT);
		refusals += object < 0;
		close(object);
		ASSERT_EQ(-ENOENT, open_by_name());
	}
	ASSERT_TRUE(object >= 0 && refusals);

	fail_in_turn(device, command, &request, close);
	EXPECT_EQ(0, close(open_by_name()));
	close(object);
	EXPECT_EQ(-ENOENT, open_by_name());
	report_count("injected faults", faults);
}

CASE(faults, a_mapped_lock_fails_cleanly)
{
	struct syncdemo_attachment lock;
	struct syncdemo_create request;
	long users = module_users();
	unsigned int refusals = 0;
	bool reached = true;
	int object, seat;

	choose("ticket");
	request = mapped_request(2);
	fail_in_turn(device, SYNCDEMO_IOC_CREATE, &request, close);
	object = create_from(&request);
	seat = join(object);
	fail_in_turn(seat, SYNCDEMO_IOC_ACQUIRE, &(struct syncdemo_op){}, NULL);

	for (unsigned int nth = 1; reached; nth++) {
		int err;

		arm(nth);
		err = syncdemo_attach(&lock, object, seat);
		reached = disarm();
		ASSERT_TRUE(!err || (reached && (err == -ENOMEM || err == -EFAULT)));
		refusals += err == -ENOMEM;
		ASSERT_TRUE(err || syncdemo_lock(&lock, SYNCDEMO_NO_WAIT) == -EDEADLK);
		syncdemo_detach(&lock);
	}
	EXPECT_LT(0, refusals);
	close_range(device + 1, ~0U, 0);
	WAIT_UNTIL(module_users() <= users);
	report_count("injected faults", faults);
}

TEST_HARNESS_MAIN
