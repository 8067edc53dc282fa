// SPDX-License-Identifier: GPL-2.0
/*
 * The real waiting code, as a program for "syncdemo check". Each argument is what one
 * seat does at an object whose waiters park; a lost wake-up shows as a deadlock.
 *
 *	a, r	acquire, release	d, u	down, up	c	close
 *	t	the next wait has a deadline; if it passes, the seat does no more
 *	z	wait until the seat before this one has parked or ended, for a smaller scene
 *	/	what comes before this is done before any thread starts
 */
#include <assert.h>
#include <unistd.h>

#include "common/kernel-like.h"

/*
 * No scene poisons or breaks its object. A plain read of those flags needs no switch of
 * threads, and if it ever met a write, that would be reported as a race.
 */
#undef READ_ONCE
#define READ_ONCE(x) _Generic(x, bool : (x), default : __atomic_load_n(&(x), __ATOMIC_RELAXED))

/* A futex's sleeper then goes straight back to sleep. Three seats are far cheaper so. */
#ifdef NO_SPURIOUS_WAKEUPS
#define syscall(number, futex, op, ...) \
	do {                            \
	} while (!syscall(number, futex, op, __VA_ARGS__) && (op) != FUTEX_WAKE_PRIVATE)
#endif

/* One unit compiles several times faster than a dozen. */
#include "runtime/mapped.c" /* It must be the first to include the gate's header. */
#include "native/gate.c"
#include "native/machine.c"

/*
 * Only the statistics are left out: each spurious wake-up would add to a counter, and no
 * state would ever repeat. So a seat with no deadline has no use for the clock either.
 */
static _Thread_local bool has_deadline;
#undef COUNT
#define COUNT(seat, counter, amount) ((void)0)
#define machine_now() (has_deadline ? machine_now() : 0)

#include "object/barrier.c"
#include "object/catalogue.c"
#include "object/channel.c"
#include "object/lock.c"
#include "object/monitor.c"
#include "object/object.c"
#include "object/rwlock.c"
#include "object/semaphore.c"
#include "runtime/adaptive.c"
#include "runtime/call.h"
#include "runtime/jitter.c"
#include "runtime/runtime-object.c"
#include "runtime/sleepers.c"
#include "runtime/wait.c"

#define MAX_ACTORS 4
#define TIMEOUT_NS 1000000

struct actor {
	struct ruled_seat *ruled;
	const char *script;
	pthread_t thread;
	atomic_bool ended;
};

static int perform(struct ruled_seat *ruled, char letter, struct syncdemo_op *op)
{
	static const unsigned int commands[] = {
		['a'] = SYNCDEMO_IOC_ACQUIRE,
		['r'] = SYNCDEMO_IOC_RELEASE,
		['d'] = SYNCDEMO_IOC_DOWN,
		['u'] = SYNCDEMO_IOC_UP,
	};

	if (letter != 'c')
		return runtime_run(ruled, runtime_operation(ruled->seat.runtime, commands[+letter]),
				   op);
	runtime_leave(ruled);
	return 0;
}

static void await_parked(const struct actor *actor)
{
	while (actor->ruled->seat.sleeper.parker.state != PARKER_ASLEEP && !actor->ended)
		;
}

static void follow_script(const struct actor *actor)
{
	for (const char *letter = actor->script; *letter && *letter != '/'; letter++) {
		struct syncdemo_op op = {};
		int err;

		if (*letter == 'z') {
			await_parked(&actor[-1]);
			letter++;
		}
		has_deadline = *letter == 't';
		if (has_deadline) {
			op.flags = SYNCDEMO_OP_DEADLINE;
			op.deadline_ns = machine_now() + TIMEOUT_NS;
			letter++;
		}
		err = perform(actor->ruled, *letter, &op);
		if (has_deadline && err == -ETIMEDOUT)
			break;
		assert(!err || err == -EOWNERDEAD);
	}
}

static void *act(void *argument)
{
	struct actor *actor = argument;

	follow_script(actor);
	actor->ended = true;
	return NULL;
}

int main(int argc, char **argv)
{
	struct syncdemo_create request = { .seats = argc - 1, .policy = SYNCDEMO_WAIT_PARK };
	static struct actor actors[MAX_ACTORS];
	static struct runtime_object runtime;

	assert(request.seats <= MAX_ACTORS);
	strcpy(request.algorithm, catalogue_at(0)->name);
	assert(!runtime_init(&runtime, &request, 1));
	for (unsigned int i = 0; i < request.seats; i++) {
		struct actor *actor = &actors[i];

		assert(!runtime_join(&runtime, &(struct syncdemo_join){}, &actor->ruled));
		actor->script = argv[i + 1];
		if (strchr(actor->script, '/')) {
			follow_script(actor);
			actor->script = strchr(actor->script, '/') + 1;
		}
	}
	for (unsigned int i = 0; i < request.seats; i++)
		pthread_create(&actors[i].thread, NULL, act, &actors[i]);
	for (unsigned int i = 0; i < request.seats; i++)
		pthread_join(actors[i].thread, NULL);
	assert(!runtime.sleepers.listed && !runtime.sleepers.unwoken);
	runtime_destroy(&runtime);
}
