// SPDX-License-Identifier: GPL-2.0
/*
 * Threads make seeded random calls, good and bad, on descriptors, names and
 * gates that they share, close, unmap and fork under each other, until their
 * process is killed. Every result must be one that the ABI knows, and all must
 * be freed in the end.
 */
#include <liburing.h>
#include <sys/time.h>

#include "lib/harness.h"
#include "lib/mapped.h"

#define THREADS 4
#define ROUNDS 8
#define CALLS_A_ROUND 1500

/* Objects and seats live at fixed numbers, so no call strays to another file. */
#define FIRST_OBJECT 100
#define OBJECTS 3
#define FIRST_SEAT (FIRST_OBJECT + OBJECTS)
#define SEATS 8

#define GATES 2
#define NAMES 3

struct tally {
	atomic_uint calls, successes, shared_names, mappings;
	unsigned int seed;
};

static __thread unsigned int seed;
static struct syncdemo_algorithm catalogue[256];
static unsigned int catalogue_size;
static struct tally *tally;
static char *gates; /* GATES pages, each a gate or plain memory, so that no touch faults */

static unsigned int below(unsigned int bound)
{
	return rand_r(&seed) % bound;
}

/* Now and then, spoils a byte of the structure or the pointer to it. */
static void *spoil(void *structure, size_t size)
{
	if (!below(10))
		((unsigned char *)structure)[below(size)] = below(256);
	return below(40) ? structure : BAD_POINTER;
}

static int keep(int fd, int slot)
{
	if (fd >= 0) {
		dup2(fd, slot);
		close(fd);
	}
	return fd;
}

static struct syncdemo_create random_request(void)
{
	const struct syncdemo_algorithm *entry = &catalogue[below(catalogue_size)];
	struct syncdemo_create request = {
		.flags = below(2) ? SYNCDEMO_CREATE_JITTER : 0,
		.policy = below(3),
		.seats = entry->min_seats + below(4),
		.value = entry->max_value ? below(2) : 0,
	};

	if (below(entry->kind == SYNCDEMO_KIND_LOCK ? 2 : 20) == 0)
		request.flags |= SYNCDEMO_CREATE_MAPPED;
	memcpy(request.algorithm, entry->name, sizeof(request.algorithm));
	return request;
}

static int fuzz_create(void)
{
	struct syncdemo_create request = random_request();

	return keep(call(device, SYNCDEMO_IOC_CREATE, spoil(&request, sizeof(request))),
		    FIRST_OBJECT + below(OBJECTS));
}

static int fuzz_name(void)
{
	struct syncdemo_named request = { .name = "fuzz-", .flags = below(2) };
	int object;

	request.name[strlen(request.name)] = 'a' + below(NAMES);
	if (request.flags)
		request.create = random_request();
	object = call(device, SYNCDEMO_IOC_OPEN_NAMED, spoil(&request, sizeof(request)));
	tally->shared_names += object >= 0 && !request.created;
	return keep(object, FIRST_OBJECT + below(OBJECTS));
}

/* Puts a gate, or now and then plain memory, in the place of another. */
static int fuzz_map(void)
{
	size_t page = getpagesize();
	bool plain = !below(8);
	void *mapping = plain ? shared_memory(page) : map_gate(FIRST_OBJECT + below(OBJECTS));

	if (!mapping)
		return -errno;
	MUST(mremap(mapping, page, page, MREMAP_MAYMOVE | MREMAP_FIXED,
		    gates + below(GATES) * page) != MAP_FAILED);
	tally->mappings += !plain;
	return 0;
}

static int fuzz_gate(void)
{
	struct syncdemo_gate *gate = (void *)(gates + below(GATES) * getpagesize());
	int number = call(FIRST_SEAT + below(SEATS), SYNCDEMO_IOC_ATTACH, NULL);

	if (!below(4))
		__atomic_store_n(below(4) ? &gate->word : &gate->queued,
				 below(2) ? 0 : below(8) << below(32), __ATOMIC_RELAXED);
	else if (!below(8))
		MUST(!madvise(gate, getpagesize(), MADV_DONTNEED));
	else if (number > 0 && !syncdemo_gate_enter(gate, number))
		syncdemo_gate_exit(gate, number);
	return number;
}

static int fuzz_join(void)
{
	struct syncdemo_join request = { .flags = below(2) ? 0 : below(8), .index = below(4) };

	return keep(call(FIRST_OBJECT + below(OBJECTS), SYNCDEMO_IOC_JOIN,
			 spoil(&request, sizeof(request))),
		    FIRST_SEAT + below(SEATS));
}

static int fuzz_state(void)
{
	static __thread struct syncdemo_seat_state seats[SYNCDEMO_MAX_SEATS];
	struct syncdemo_state state = {
		.seat_states = (uintptr_t)(below(8) ? seats : BAD_POINTER),
		.seat_capacity = below(8) ? below(8) : ~0U,
	};

	return call(FIRST_OBJECT + below(OBJECTS + SEATS), SYNCDEMO_IOC_STATE, &state);
}

static int through_ring(struct io_uring *ring, int seat, unsigned int command, void *op)
{
	struct __kernel_timespec limit = { .tv_nsec = 1 + below(MS) };
	struct io_uring_sqe *sqe = io_uring_get_sqe(ring);
	struct syncdemo_uring_cmd area = { .op = (uintptr_t)op, .reserved = !below(40) };
	int result = 0;

	memset(sqe, 0, sizeof(*sqe));
	sqe->opcode = IORING_OP_URING_CMD;
	sqe->flags = IOSQE_IO_LINK;
	sqe->fd = seat;
	sqe->cmd_op = op ? command : SYNCDEMO_URING_BARE(command);
	sqe->user_data = 1;
	memcpy((char *)(sqe + 1) - sizeof(area), &area, sizeof(area));
	sqe = io_uring_get_sqe(ring);
	io_uring_prep_link_timeout(sqe, &limit, 0);
	sqe->user_data = 0;

	MUST(io_uring_submit(ring) == 2);
	for (int left = 2; left;) {
		struct io_uring_cqe *cqe;

		if (io_uring_wait_cqe(ring, &cqe))
			continue;
		if (cqe->user_data)
			result = cqe->res;
		io_uring_cqe_seen(ring, cqe);
		left--;
	}
	return result;
}

static int fuzz_operation(struct io_uring *ring)
{
	struct syncdemo_op op = { .flags = below(3) };
	int seat = FIRST_SEAT + below(SEATS), result = -ENOTTY;
	void *argument;

	if (op.flags == SYNCDEMO_OP_DEADLINE)
		op.deadline_ns = now() + below(MS);
	argument = below(2) ? NULL : spoil(&op, sizeof(op));

	/* Look for an operation that this kind has, whatever kinds there are. */
	for (unsigned int tries = 0; tries < 40 && result == -ENOTTY; tries++) {
		unsigned int number = _IOC_NR(SYNCDEMO_IOC_ACQUIRE) + below(below(2) ? 5 : 32);
		unsigned int command = _IOC(below(4) ? _IOC_WRITE : _IOC_WRITE | _IOC_READ,
					    SYNCDEMO_IOC_TYPE, number,
					    below(50) ? sizeof(op) : below(200));

		if (ring && !below(8))
			result = through_ring(ring, seat, command, argument);
		else
			result = call(seat, command, argument);
	}
	return result;
}

static int fuzz_loop(void)
{
	struct syncdemo_loop loop = { .flags = below(4), .turns = below(20), .inside = below(100) };

	return call(FIRST_SEAT + below(SEATS), SYNCDEMO_IOC_LOOP, spoil(&loop, sizeof(loop)));
}

/* A child takes copies of all descriptors, and is killed as it uses one. */
static int fuzz_fork(void)
{
	pid_t child = fork_child();

	while (!child)
		fuzz_operation(NULL);
	usleep(below(2000));
	kill_child(child);
	return 0;
}

static bool is_known(int result)
{
	static const int errors[] = {
		EAGAIN,	    EBADF,     EBUSY,	   ECANCELED, EDEADLK, EEXIST,		EFAULT,
		EINTR,	    EINVAL,    ENODATA,	   ENODEV,    ENOENT,  ENOTRECOVERABLE, ENOTTY,
		EOPNOTSUPP, EOVERFLOW, EOWNERDEAD, EPERM,     EPIPE,   ETIMEDOUT,	EUSERS,
	};

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		if (result == -errors[i])
			return true;
	errno = -result;
	return result >= 0;
}

static void fuzz(unsigned int me, void *context)
{
	struct io_uring ring;
	bool has_ring = !io_uring_queue_init(4, &ring, 0);
	sigset_t none;

	sigemptyset(&none);
	pthread_sigmask(SIG_SETMASK, &none, NULL);
	seed = tally->seed * THREADS + me;
	for (;;) {
		unsigned int move = below(1000);
		int result;

		if (move < 30)
			result = fuzz_create();
		else if (move < 65)
			result = fuzz_name();
		else if (move < 200)
			result = fuzz_join();
		else if (move < 270)
			result = fuzz_state();
		else if (move < 290)
			result = close(FIRST_OBJECT + below(OBJECTS + SEATS)) ? -errno : 0;
		else if (move < 292)
			result = fuzz_fork();
		else if (move < 340)
			result = fuzz_loop();
		else if (move < 370)
			result = fuzz_map();
		else if (move < 450)
			result = fuzz_gate();
		else
			result = fuzz_operation(has_ring ? &ring : NULL);
		MUST(is_known(result));
		tally->successes += result >= 0;
		tally->calls++;
	}
}

static void ignore(int signal)
{
}

/* A timer's signal frees threads that wait for what will never come. */
static void run_fuzzer(void)
{
	struct timeval period = { .tv_usec = is_debug_kernel() ? 20000 : 4000 };
	sigset_t alarm;

	sigemptyset(&alarm);
	sigaddset(&alarm, SIGALRM);
	pthread_sigmask(SIG_BLOCK, &alarm, NULL);
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
	setitimer(ITIMER_REAL, &(struct itimerval){ period, period }, NULL);
	gates = shared_memory(GATES * getpagesize());
	run_threads(THREADS, fuzz, NULL);
}

DEVICE_FIXTURE(fuzz);

CASE(fuzz, random_calls_do_no_harm)
{
	long users = module_users();

	tally = shared_memory(sizeof(*tally));
	do
		catalogue[catalogue_size].index = catalogue_size;
	while (!call(device, SYNCDEMO_IOC_LIST, &catalogue[catalogue_size]) &&
	       ++catalogue_size < ARRAY_SIZE(catalogue));

	for (unsigned int round = 1; round <= ROUNDS; round++) {
		pid_t child;

		tally->seed = first_seed() * ROUNDS + round;
		child = fork_child();
		if (!child)
			run_fuzzer();
		while (tally->calls < round * CALLS_A_ROUND) {
			unsigned int before = tally->calls;

			usleep(10000);
			WAIT_UNTIL(tally->calls != before);
		}
		kill_child(child);
	}
	WAIT_UNTIL(module_users() <= users);
	EXPECT_LT(tally->calls / 20, tally->successes);
	EXPECT_LT(0, tally->shared_names);
	EXPECT_LT(0, tally->mappings);
	for (char name[] = "fuzz-a"; name[5] < 'a' + NAMES; name[5]++)
		MUST(syncdemo_open_named(device, name, NULL) == -ENOENT);
	report_count("fuzzed calls", tally->calls);
}

TEST_HARNESS_MAIN
