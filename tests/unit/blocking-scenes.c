// SPDX-License-Identifier: GPL-2.0
/*
 * Scripted scenes on monitors, reader-writer locks and channels: the orders that
 * docs/blocking.md gives, and its rules for deadlines, signals and death.
 */
#include "puppets.h"

static bool as_scripted;

#define EXPECT(seat, expected) expect(__LINE__, seat, expected)
#define CALL(seat, name, expected, ...)                                              \
	(begin_call(seat, SYNCDEMO_IOC_##name, (struct syncdemo_op){ __VA_ARGS__ }), \
	 EXPECT(seat, expected))
#define EXPIRED .flags = SYNCDEMO_OP_DEADLINE, .deadline_ns = 1

static void expect(int line, unsigned int seat, int expected)
{
	int outcome = outcome_of(seat, expected);

	if (outcome == expected)
		return;
	printf("# line %d: seat %u gave %d, not %d\n", line, seat, outcome, expected);
	as_scripted = false;
}

static void open_scene(const char *algorithm, unsigned int seats, unsigned int max_value)
{
	create(algorithm, seats, max_value);
	as_scripted = true;
}

static void close_scene(const char *algorithm, const char *claim)
{
	report(as_scripted, algorithm, claim);
	destroy();
}

static void replace(unsigned int seat)
{
	route->leave(&puppets[seat].seat);
	join(seat);
}

/* Lets each of the first @count seats leave as it gets in, and gives their letters in order. */
static void watch_order(char *order, const char *letters, unsigned int count)
{
	uint64_t deadline = syncdemo_after(PATIENCE_NS);

	for (unsigned int i = 0; strlen(order) < count && syncdemo_after(0) < deadline;
	     i = (i + 1) % count) {
		if (puppets[i].result == WAITS || strchr(order, letters[i])) {
			usleep(20);
			continue;
		}
		order[strlen(order)] = letters[i];
		CALL(i, RELEASE, 0);
	}
}

static void signalling_order(const char *algorithm, const char *documented)
{
	enum {
		WAITER,
		SIGNALLER,
		NEWCOMER
	};
	char order[4] = "";

	open_scene(algorithm, 3, 0);
	CALL(WAITER, ACQUIRE, 0);
	CALL(WAITER, WAIT, WAITS);
	CALL(SIGNALLER, ACQUIRE, 0);
	CALL(NEWCOMER, ACQUIRE, WAITS);
	begin_call(SIGNALLER, SYNCDEMO_IOC_SIGNAL, (struct syncdemo_op){});
	watch_order(order, "WSN", 3);
	printf("# %s\n", order);
	as_scripted &= !strcmp(order, documented);
	close_scene(algorithm, documented);
}

static void monitor_giving_up(const char *algorithm)
{
	open_scene(algorithm, 2, 0);
	CALL(0, ACQUIRE, 0);
	CALL(0, WAIT, -ETIMEDOUT, EXPIRED);
	CALL(0, EMPTY, 1);
	CALL(0, WAIT, -EINVAL, .flags = SYNCDEMO_OP_TRY);
	CALL(0, WAIT, -EINVAL, .condition = SYNCDEMO_CONDITIONS);
	CALL(0, WAIT, -EINVAL, .rank = SYNCDEMO_MAX_RANK + 1U);
	CALL(0, SIGNAL, -EINVAL, .rank = 1);
	CALL(0, SIGNAL, -EINVAL, EXPIRED);
	CALL(0, RELEASE, -EINVAL, .message = "x");
	close_scene(algorithm,
		    "a wait that times out is inside again; stray arguments are refused");

	open_scene(algorithm, 2, 0);
	CALL(0, ACQUIRE, 0);
	CALL(0, WAIT, WAITS, .rank = 7);
	as_scripted &= interrupt(0) == -EINTR;
	CALL(0, ACQUIRE, -EDEADLK);
	CALL(1, ACQUIRE, 0);
	CALL(1, MIN_RANK, 7);
	CALL(0, WAIT, WAITS, .rank = 7);
	as_scripted &= interrupt(0) == -EINTR;
	CALL(0, RELEASE, 0);
	CALL(1, MIN_RANK, -ENODATA);
	close_scene(algorithm, "an interrupted wait keeps its place until it is given up");
}

static void monitor_deaths(void)
{
	open_scene("monitor-continue", 3, 0);
	CALL(0, ACQUIRE, 0);
	CALL(1, ACQUIRE, WAITS);
	replace(0);
	EXPECT(1, -EOWNERDEAD);

	CALL(1, WAIT, WAITS);
	interrupt(1);
	replace(1);
	CALL(0, ACQUIRE, 0);
	CALL(0, EMPTY, 1);

	CALL(0, WAIT, WAITS);
	interrupt(0);
	CALL(1, ACQUIRE, 0);
	CALL(1, SIGNAL, 1);
	replace(0);
	CALL(1, RELEASE, 0);
	CALL(2, ACQUIRE, -EOWNERDEAD);
	close_scene("monitor-continue", "a death is told if the seat was inside or signalled");
}

/* Seven readers take turns to leave and come back, so that one is always inside. */
static void writer_among_readers(const char *algorithm, bool starves)
{
	enum {
		READERS = 7,
		WRITER = READERS
	};

	open_scene(algorithm, READERS + 1, 0);
	for (unsigned int i = 0; i < READERS; i++)
		CALL(i, ACQUIRE_READ, 0);
	CALL(WRITER, ACQUIRE, WAITS);
	for (unsigned int turn = 0; turn < (starves ? 20 * READERS : READERS); turn++) {
		EXPECT(WRITER, WAITS);
		CALL(turn % READERS, RELEASE, 0);
		CALL(turn % READERS, ACQUIRE_READ, starves ? 0 : WAITS);
	}
	EXPECT(WRITER, starves ? WAITS : 0);
	close_scene(algorithm, starves ? "a writer starves among 7 overlapping readers" :
					 "a writer among 7 readers waits for one phase");
}

static void rwlock_deaths(void)
{
	open_scene("rwlock-fair", 3, 0);
	CALL(0, ACQUIRE_READ, 0);
	CALL(1, ACQUIRE, WAITS);
	replace(0);
	EXPECT(1, 0);
	CALL(0, ACQUIRE_READ, WAITS);
	replace(1);
	EXPECT(0, -EOWNERDEAD);
	CALL(0, RELEASE, 0);
	CALL(2, ACQUIRE, -EOWNERDEAD);
	CALL(2, RELEASE, 0);
	CALL(0, ACQUIRE_READ, 0);
	close_scene("rwlock-fair", "only a writer's death is told, and until a writer has heard");
}

static void channel_deaths(void)
{
	open_scene("channel-async", 3, 1);
	CALL(0, SEND, -EINVAL, .peer = 0);
	CALL(0, SEND, -EINVAL, .peer = 3);
	CALL(0, SEND, -EINVAL, .peer = SYNCDEMO_ANY_SEAT);
	CALL(0, SEND, -EINVAL, .peer = 1, .length = SYNCDEMO_MESSAGE_SIZE + 1);
	CALL(0, RECEIVE, -EINVAL, .peer = 3);
	CALL(0, SEND, 0, .peer = 1, .length = 2, .message = "hidden");
	CALL(2, SEND, WAITS, .peer = 1);
	route->leave(&puppets[1].seat);
	EXPECT(2, -EPIPE);
	CALL(2, SEND, -EPIPE, .peer = 1);
	join(1);
	CALL(2, RECEIVE, WAITS, .peer = 0);
	route->leave(&puppets[0].seat);
	EXPECT(2, -EPIPE);
	CALL(1, RECEIVE, 0, .peer = 0);
	as_scripted &= !strcmp((char *)puppets[1].op.message, "hi");
	CALL(1, RECEIVE, -EPIPE, .peer = 0);
	CALL(1, RECEIVE, -ETIMEDOUT, .peer = SYNCDEMO_ANY_SEAT, EXPIRED);
	join(0);
	close_scene("channel-async", "a message outlives both seats; waits on a closed seat end");
}

int main(int argc, char *argv[])
{
	start_puppets(argc, argv);
	signalling_order("monitor-continue", "SNW");
	signalling_order("monitor-wait", "WNS");
	signalling_order("monitor-urgent", "WSN");
	monitor_giving_up("monitor-continue");
	monitor_giving_up("monitor-urgent");
	monitor_deaths();
	writer_among_readers("rwlock-readers", true);
	writer_among_readers("rwlock-fair", false);
	rwlock_deaths();
	channel_deaths();
	return finish();
}
