// SPDX-License-Identifier: GPL-2.0
/*
 * Each allocation and user copy of a call fails in turn. The call must give
 * ENOMEM or EFAULT and change nothing; kmemleak and KASAN watch the rest.
 */
#include "lib/harness.h"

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

/* Makes the call with its @nth chance of failure taken; fails if it had fewer. */
static bool inject(unsigned int nth, int *result, int fd, unsigned int command, void *argument)
{
	char text[16];
	int length = sprintf(text, "%u", nth);
	bool reached;

	MUST(write(fail_nth, text, length) == length);
	*result = call(fd, command, argument);
	reached = pread(fail_nth, text, 1, 0) == 1 && text[0] == '0';
	while (write(fail_nth, "0", 1) != 1)
		MUST(errno == EFAULT);
	faults += reached;
	return reached;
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

TEST_HARNESS_MAIN
