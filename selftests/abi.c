// SPDX-License-Identifier: GPL-2.0
/*
 * The device and its descriptors: what they refuse and what they report. This
 * is built as a 32-bit caller too.
 */
#include <sys/resource.h>

#include "lib/harness.h"
#include "lib/layout.h"
#include "lib/mapped.h"

#define LAST(array) (array)[ARRAY_SIZE(array) - 1]

/* Makes one change to a valid structure, and expects EINVAL. */
#define EXPECT_INVALID(fd, command, valid, change)                           \
	do {                                                                 \
		typeof(valid) bad = (valid);                                 \
                                                                             \
		change;                                                      \
		EXPECT_EQ(-EINVAL, call(fd, command, &bad)) TH_LOG(#change); \
	} while (0)

DEVICE_FIXTURE(abi);

CASE(abi, the_catalogue_is_well_formed)
{
	struct syncdemo_algorithm entry = { .index = ~0U };

	EXPECT_EQ(-ENOENT, call(device, SYNCDEMO_IOC_LIST, &entry));
	entry.index = 0;
	EXPECT_INVALID(device, SYNCDEMO_IOC_LIST, entry, LAST(bad.reserved) = 1);

	for_each_algorithm(0) {
		struct syncdemo_create request = request_for(1);

		EXPECT_LT(strnlen(subject.summary, SYNCDEMO_SUMMARY_SIZE), SYNCDEMO_SUMMARY_SIZE);
		EXPECT_LE(subject.max_seats, SYNCDEMO_MAX_SEATS);
		EXPECT_TRUE(subject.claims & SYNCDEMO_PROGRESS);
		EXPECT_TRUE(subject.traits & SYNCDEMO_TRAIT_WITHDRAWS);
		EXPECT_INVALID(device, SYNCDEMO_IOC_CREATE, request, bad.seats--);
		EXPECT_INVALID(device, SYNCDEMO_IOC_CREATE, request,
			       bad.seats = subject.max_seats + 1);
		if (subject.kind <= SYNCDEMO_KIND_BARRIER)
			EXPECT_EQ(subject.max_seats, state_of(create(~0U)).seats);
	}
}

CASE(abi, each_descriptor_has_its_own_ioctls)
{
	static const struct {
		const char *algorithm;
		unsigned int command;
	} operations[] = {
		{ "ticket", SYNCDEMO_IOC_ACQUIRE }, { "ticket", SYNCDEMO_IOC_RELEASE },
		{ "semaphore", SYNCDEMO_IOC_DOWN }, { "semaphore", SYNCDEMO_IOC_UP },
		{ "counter", SYNCDEMO_IOC_ARRIVE },
	};

	for (size_t i = 0; i < ARRAY_SIZE(operations); i++) {
		int object, seat;

		choose(operations[i].algorithm);
		object = create(1);
		seat = join(object);
		for (size_t j = 0; j < ARRAY_SIZE(operations); j++)
			if (strcmp(operations[j].algorithm, subject.name))
				EXPECT_EQ(-ENOTTY, call(seat, operations[j].command, NULL));
		EXPECT_EQ(-ENOTTY, call(device, operations[i].command, NULL));
		EXPECT_EQ(-ENOTTY, call(object, operations[i].command, NULL));
		EXPECT_EQ(-ENOTTY, call(seat, operations[i].command + (1 << _IOC_SIZESHIFT), NULL));
		EXPECT_EQ(-ENOTTY, call(seat, _IO(SYNCDEMO_IOC_TYPE, 0xff), NULL));
		EXPECT_EQ(-ENOTTY, call(seat, SYNCDEMO_IOC_JOIN, NULL));
		EXPECT_EQ(-ENOTTY, call(object, SYNCDEMO_IOC_CREATE, NULL));
		EXPECT_EQ(-ENOTTY, call(device, SYNCDEMO_IOC_STATE, NULL));
		EXPECT_EQ(FD_CLOEXEC, fcntl(object, F_GETFD));
		EXPECT_EQ(FD_CLOEXEC, fcntl(seat, F_GETFD));
	}
}

CASE(abi, create_checks_every_field)
{
	const unsigned int command = SYNCDEMO_IOC_CREATE;
	struct syncdemo_create request;

	choose("ticket");
	request = request_for(2);
	EXPECT_INVALID(device, command, request, bad.flags = 1U << 31);
	EXPECT_INVALID(device, command, request, bad.policy = SYNCDEMO_WAIT_PARK + 1);
	EXPECT_INVALID(device, command, request, bad.seats = ~0U);
	EXPECT_INVALID(device, command, request, bad.value = 1);
	EXPECT_INVALID(device, command, request, bad.max_value = 1);
	EXPECT_INVALID(device, command, request, bad.seed = 1);
	EXPECT_INVALID(device, command, request, LAST(bad.reserved) = 1);
	EXPECT_INVALID(device, command, request, memset(bad.algorithm, 'a', SYNCDEMO_NAME_SIZE));
	EXPECT_INVALID(device, command, request, memset(bad.label, 'a', SYNCDEMO_LABEL_SIZE));

	strcpy(request.algorithm, "semaphore");
	request.max_value = 3;
	EXPECT_INVALID(device, command, request, bad.value = 4);
	EXPECT_INVALID(device, command, request, bad.max_value = SYNCDEMO_MAX_VALUE + 1U);

	strcpy(request.algorithm, "semaphor");
	EXPECT_EQ(-ENOENT, call(device, command, &request));
}

CASE(abi, join_gives_each_seat_once)
{
	struct syncdemo_join any = {}, last = { .flags = SYNCDEMO_JOIN_INDEX, .index = 2 };
	int object, seat;

	choose("ticket");
	object = create(3);
	EXPECT_INVALID(object, SYNCDEMO_IOC_JOIN, any, bad.flags = 1U << 31);
	EXPECT_INVALID(object, SYNCDEMO_IOC_JOIN, any, bad.flags = SYNCDEMO_JOIN_UNDO);
	EXPECT_INVALID(object, SYNCDEMO_IOC_JOIN, any, bad.flags = SYNCDEMO_JOIN_ROBUST);
	EXPECT_INVALID(object, SYNCDEMO_IOC_JOIN, any, LAST(bad.reserved) = 1);
	EXPECT_INVALID(object, SYNCDEMO_IOC_JOIN, last, bad.index = 3);

	EXPECT_EQ(2, state_of(call(object, SYNCDEMO_IOC_JOIN, &last)).seat);
	EXPECT_EQ(-EUSERS, call(object, SYNCDEMO_IOC_JOIN, &last));
	EXPECT_EQ(0, state_of(join(object)).seat);
	seat = join(object);
	EXPECT_EQ(-EUSERS, call(object, SYNCDEMO_IOC_JOIN, &any));
	close(seat);
	seat = call(object, SYNCDEMO_IOC_JOIN, &any);
	EXPECT_EQ(1, any.index);

	/* A seat keeps its object alive. */
	close(object);
	close(device);
	EXPECT_EQ(0, call(seat, SYNCDEMO_IOC_ACQUIRE, NULL));
}

CASE(abi, operations_check_every_field)
{
	struct syncdemo_op op = {};
	int seat;

	choose("ticket");
	seat = join(create(1));
	EXPECT_INVALID(seat, SYNCDEMO_IOC_ACQUIRE, op, bad.flags = 1U << 31);
	EXPECT_INVALID(seat, SYNCDEMO_IOC_ACQUIRE, op,
		       bad.flags = SYNCDEMO_OP_TRY | SYNCDEMO_OP_DEADLINE);
	EXPECT_INVALID(seat, SYNCDEMO_IOC_ACQUIRE, op, bad.deadline_ns = 1);
	EXPECT_INVALID(seat, SYNCDEMO_IOC_ACQUIRE, op, LAST(bad.reserved) = 1);
	ASSERT_EQ(0, call(seat, SYNCDEMO_IOC_ACQUIRE, &op));
	EXPECT_INVALID(seat, SYNCDEMO_IOC_RELEASE, op, bad.flags = SYNCDEMO_OP_TRY);
	EXPECT_INVALID(seat, SYNCDEMO_IOC_RELEASE, op, bad.flags = SYNCDEMO_OP_DEADLINE);
	EXPECT_EQ(0, call(seat, SYNCDEMO_IOC_RELEASE, &op));
	EXPECT_EQ(0, call_until(seat, SYNCDEMO_IOC_ACQUIRE, UINT64_MAX));
}

CASE(abi, bad_pointers_change_nothing)
{
	struct syncdemo_state state = { .seat_states = 8, .seat_capacity = 1 };
	void *read_only = mmap(NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	int barrier, seat;

	choose("counter");
	barrier = create(1);
	EXPECT_EQ(-EFAULT, call(device, SYNCDEMO_IOC_LIST, BAD_POINTER));
	EXPECT_EQ(-EFAULT, call(device, SYNCDEMO_IOC_LIST, read_only));
	EXPECT_EQ(-EFAULT, call(device, SYNCDEMO_IOC_CREATE, BAD_POINTER));
	EXPECT_EQ(-EFAULT, call(barrier, SYNCDEMO_IOC_JOIN, BAD_POINTER));
	EXPECT_EQ(-EFAULT, call(barrier, SYNCDEMO_IOC_JOIN, read_only));
	EXPECT_EQ(-EFAULT, call(barrier, SYNCDEMO_IOC_STATE, BAD_POINTER));
	EXPECT_EQ(-EFAULT, call(barrier, SYNCDEMO_IOC_STATE, read_only));
	EXPECT_EQ(-EFAULT, call(barrier, SYNCDEMO_IOC_STATE, &state));
	seat = join(barrier);
	EXPECT_EQ(-EFAULT, call(seat, SYNCDEMO_IOC_ARRIVE, BAD_POINTER));
	EXPECT_EQ(SYNCDEMO_LEADER, call(seat, SYNCDEMO_IOC_ARRIVE, read_only));
}

CASE(abi, running_out_of_descriptors_breaks_nothing)
{
	struct syncdemo_create request;
	struct rlimit limit, none;
	int barrier;

	choose("counter");
	request = request_for(1);
	barrier = create(1);
	getrlimit(RLIMIT_NOFILE, &limit);
	none = (struct rlimit){ .rlim_max = limit.rlim_max };
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &none));
	EXPECT_EQ(-EMFILE, call(device, SYNCDEMO_IOC_CREATE, &request));
	EXPECT_EQ(-EMFILE, call(barrier, SYNCDEMO_IOC_JOIN, &(struct syncdemo_join){}));
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &limit));
	EXPECT_EQ(SYNCDEMO_LEADER, call(join(barrier), SYNCDEMO_IOC_ARRIVE, NULL));
}

CASE(abi, the_state_query_and_fdinfo_show_holder_and_waiter)
{
	struct syncdemo_seat_state seats[4], poison;
	struct syncdemo_state state = { .seat_states = (uintptr_t)seats, .seat_capacity = 4 };
	struct syncdemo_create request;
	struct waiter waiter;
	int object, waiting, holder;

	choose("ticket");
	request = request_for(3);
	strcpy(request.label, "x\nsyncdemo-holder:\t9");
	object = create_from(&request);
	waiting = join(object);
	holder = join(object);
	ASSERT_EQ(0, call(holder, SYNCDEMO_IOC_ACQUIRE, NULL));
	start_waiting(&waiter, waiting, SYNCDEMO_IOC_ACQUIRE);
	WAIT_UNTIL(seat_state(object, 0).flags & SYNCDEMO_SEAT_PARKED);

	EXPECT_INVALID(object, SYNCDEMO_IOC_STATE, state, LAST(bad.reserved) = 1);
	memset(seats, 0xa5, sizeof(seats));
	poison = seats[3];
	state.flags = state.value = state.waiters = ~0U;
	ASSERT_EQ(0, call(object, SYNCDEMO_IOC_STATE, &state));
	EXPECT_STREQ("ticket", state.algorithm);
	EXPECT_STREQ(request.label, state.label);
	EXPECT_EQ(0, state.flags | state.value);
	EXPECT_EQ(2, state.joined);
	EXPECT_EQ(1, state.waiters);
	EXPECT_EQ(1, state.holder);
	EXPECT_EQ(SYNCDEMO_NO_SEAT, state.seat);
	EXPECT_EQ(1, state.counters.operations);
	EXPECT_EQ(1, state.counters.waits);
	EXPECT_NE(state.id, state_of(create(1)).id);
	EXPECT_EQ(SYNCDEMO_IOC_ACQUIRE, seats[0].command);
	EXPECT_EQ(1, seats[1].holds);
	EXPECT_EQ(gettid(), seats[1].tid);
	EXPECT_EQ(0, seats[2].flags | LAST(seats[2].reserved));
	EXPECT_EQ(0, memcmp(&poison, &seats[3], sizeof(poison)));

	EXPECT_NE(NULL, strstr(fdinfo(object), "\nsyncdemo-holder:\t1\n"));
	EXPECT_NE(NULL, strstr(fdinfo(object), "\nsyncdemo-waiters:\t1\n"));
	EXPECT_EQ(NULL, strstr(fdinfo(object), "\nsyncdemo-holder:\t9"));
	EXPECT_NE(NULL, strstr(fdinfo(holder), "\nsyncdemo-seat:\t1\n"));

	ASSERT_EQ(0, call(holder, SYNCDEMO_IOC_RELEASE, NULL));
	EXPECT_EQ(0, finish_call(&waiter));
	EXPECT_LE(seats[0].waiting_ns, state_of(object).counters.wait_ns);
}

CASE(abi, a_failed_join_leaves_a_closed_seat_closed)
{
	struct syncdemo_op letter = { .flags = SYNCDEMO_OP_TRY, .peer = 1 };
	struct rlimit before, none;
	int channel, sender;

	choose("channel-async");
	channel = create(2);
	sender = join(channel);
	close(join(channel));

	ASSERT_EQ(0, getrlimit(RLIMIT_NOFILE, &before));
	none = (struct rlimit){ .rlim_max = before.rlim_max };
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &none));
	EXPECT_EQ(-EMFILE, call(channel, SYNCDEMO_IOC_JOIN, &(struct syncdemo_join){}));
	ASSERT_EQ(0, setrlimit(RLIMIT_NOFILE, &before));
	EXPECT_EQ(-EPIPE, call(sender, SYNCDEMO_IOC_SEND, &letter));
}

CASE(abi, opening_by_name_checks_every_field)
{
	const unsigned int command = SYNCDEMO_IOC_OPEN_NAMED;
	struct syncdemo_named find = { .name = "abi" }, make = find;
	int object;

	choose("ticket");
	make.flags = SYNCDEMO_NAMED_CREATE;
	make.create = request_for(2);
	EXPECT_INVALID(device, command, make, bad.name[0] = 0);
	EXPECT_INVALID(device, command, make, bad.flags |= 1U << 31);
	EXPECT_INVALID(device, command, make, LAST(bad.reserved) = 1);
	EXPECT_INVALID(device, command, make, bad.create.label[0] = 'x');
	EXPECT_INVALID(device, command, make, bad.create.seats = 0);
	EXPECT_INVALID(device, command, make, LAST(bad.create.reserved) = 1);
	EXPECT_INVALID(device, command, find, bad.create.seats = 2);
	EXPECT_EQ(-EFAULT, call(device, command, BAD_POINTER));
	EXPECT_EQ(-ENOENT, call(device, command, &find));

	object = call(device, command, &make);
	LAST(find.name) = 'x'; /* Behind the NUL. */
	EXPECT_EQ(state_of(object).id, state_of(call(device, command, &find)).id);
	EXPECT_EQ(1, make.created);
	EXPECT_EQ(0, find.created);
	EXPECT_EQ(2, find.create.seats);
	EXPECT_EQ(-ENOTTY, call(object, command, &make));

	memset(make.name, 'a', sizeof(make.name));
	EXPECT_EQ(-ENAMETOOLONG, call(device, command, &make));
}

CASE(abi, only_a_plain_lock_that_withdraws_can_be_mapped)
{
	struct syncdemo_algorithm entry = {};

	for (; !call(device, SYNCDEMO_IOC_LIST, &entry); entry.index++) {
		const unsigned int unfit = SYNCDEMO_TRAIT_RECURSIVE | SYNCDEMO_TRAIT_KERNEL_ONLY;
		bool fits = entry.kind == SYNCDEMO_KIND_LOCK && !(entry.traits & unfit) &&
			    entry.traits & SYNCDEMO_TRAIT_WITHDRAWS;
		struct syncdemo_create request;
		int object;

		subject = entry;
		request = mapped_request(2);
		object = call(device, SYNCDEMO_IOC_CREATE, &request);
		ASSERT_EQ(fits ? 0 : -EOPNOTSUPP, object < 0 ? object : close(object));
	}
	EXPECT_LT(0, entry.index);
}

static int map_error(int fd, size_t length, int flags, off_t offset)
{
	return mmap(NULL, length, PROT_READ | PROT_WRITE, flags, fd, offset) == MAP_FAILED ? errno :
											     0;
}

CASE(abi, a_gate_works_with_no_library)
{
	size_t page = getpagesize();
	struct syncdemo_gate *gate;
	struct waiter waiter;
	int object, seat, number;

	choose("ticket");
	object = create(1);
	EXPECT_EQ(ENODEV, map_error(object, page, MAP_SHARED, 0));
	EXPECT_EQ(-ENOTTY, call(join(object), SYNCDEMO_IOC_ATTACH, NULL));

	object = create_mapped(2);
	seat = join(object);
	EXPECT_EQ(EINVAL, map_error(object, page, MAP_PRIVATE, 0));
	EXPECT_EQ(EINVAL, map_error(object, page + 1, MAP_SHARED, 0));
	EXPECT_EQ(EINVAL, map_error(object, page, MAP_SHARED, page));
	EXPECT_EQ(ENODEV, map_error(seat, page, MAP_SHARED, 0));
	EXPECT_EQ(-ENOTTY, call(object, SYNCDEMO_IOC_ATTACH, NULL));
	EXPECT_EQ(-EINVAL, call(seat, SYNCDEMO_IOC_ATTACH, BAD_POINTER));

	gate = map_gate(object);
	number = call(seat, SYNCDEMO_IOC_ATTACH, NULL);
	ASSERT_TRUE(gate && number > 0);
	ASSERT_TRUE(syncdemo_gate_enter(gate, number));
	EXPECT_EQ(0, state_of(object).holder);
	start_waiting(&waiter, join(object), SYNCDEMO_IOC_ACQUIRE);
	WAIT_UNTIL(seat_state(object, 1).flags & SYNCDEMO_SEAT_PARKED);
	ASSERT_FALSE(syncdemo_gate_exit(gate, number));
	ASSERT_EQ(0, call(seat, SYNCDEMO_IOC_RELEASE, NULL));
	ASSERT_EQ(0, finish_call(&waiter));
	EXPECT_TRUE(syncdemo_gate_exit(gate, call(waiter.seat, SYNCDEMO_IOC_ATTACH, NULL)));
}

TEST_HARNESS_MAIN
