// SPDX-License-Identifier: GPL-2.0
/*
 * A barrier for processes that come, pass once and go.
 *
 * At the module's barrier an arrival stands even if its seat closes, and a closed
 * seat breaks the object for good. So each meeting has an object of its own, and two
 * rounds: the first gathers, and the second proves that all are still there. If one
 * is not, the rest gather at a new object, since a broken one gives up its name.
 */
#include <stdatomic.h>
#include <sys/param.h>
#include <unistd.h>

#include "named.h"
#include "route/route.h"

#define LOOK_US 100000 /* between looks for a party that has left */
#define LOOK_US_PER_PARTY 1000 /* since each look reads every seat */
#define SECOND_ROUND_NS 1000000000 /* at the least, even past the deadline */
#define LONGEST_PAUSE_US 250000

static struct {
	pthread_t thread;
	atomic_int seat; /* in its first round, or -1 */
	unsigned int parties;
} gathering = { .seat = -1 };

static bool is_broken(int seat)
{
	struct syncdemo_state state;

	return !syncdemo_query(seat, &state, NULL, 0) && state.flags & SYNCDEMO_STATE_BROKEN;
}

/* A party that leaves after it has arrived wakes nobody. */
static void *watch_for_leavers(void *unused)
{
	for (;;) {
		usleep(LOOK_US + LOOK_US_PER_PARTY * gathering.parties);
		if (is_broken(gathering.seat))
			route_interrupt(gathering.thread);
	}
	return NULL;
}

/* All that stay get the same answer, since the second round alone decides. */
static int pass(int seat, u64 deadline)
{
	int result;

	gathering.seat = seat;
	do
		result = syncdemo_arrive(seat, deadline);
	while (result == -EINTR && !is_broken(seat));
	gathering.seat = -1;
	if (result < 0)
		return result == -EINTR ? -EPIPE : result;

	deadline = MAX(deadline, syncdemo_after(SECOND_ROUND_NS));
	do
		result = syncdemo_arrive(seat, deadline);
	while (result == -EINTR);
	return MIN(result, 0);
}

int meet(const char *name, unsigned int parties, u64 deadline)
{
	struct syncdemo_create wanted = { .algorithm = "counter",
					  .policy = SYNCDEMO_WAIT_PARK,
					  .seats = parties };
	unsigned int pause_us = 1000;
	int device = open_device(), err;
	pthread_t watcher;

	gathering.thread = pthread_self();
	gathering.parties = parties;
	err = pthread_create(&watcher, NULL, watch_for_leavers, NULL);
	if (err)
		fail("cannot start a thread: %s", strerror(err));

	for (;; pause_us = MIN(2 * pause_us, LONGEST_PAUSE_US)) {
		int seat = join_named(device, name, &wanted, 0);

		err = seat < 0 ? seat : pass(seat, deadline);
		if (seat >= 0)
			close(seat);
		/* These two come from a meeting that is about to end, one way or the other. */
		if (err != -EPIPE && err != -EUSERS)
			return err;
		if (syncdemo_after(0) >= deadline)
			return -ETIMEDOUT;
		usleep(pause_us);
	}
}
