// SPDX-License-Identifier: GPL-2.0
/*
 * SYNCDEMO_IOC_LOOP: the caller takes its turns in here, where no system call hides
 * a race or outweighs a lock. Between turns it can be preempted and interrupted.
 */
#include <linux/capability.h>
#include <linux/uaccess.h>

#include "files.h"
#include "runtime/random.h"
#include "runtime/spin.h"

#define LOOP_FLAGS (SYNCDEMO_LOOP_WATCH | SYNCDEMO_LOOP_VARY)

struct loop {
	struct syncdemo_loop args;
	struct ruled_seat *ruled;
	struct arena *arena;
	const struct operation *enter, *enter_to_read, *exit; /* a barrier has only the first */
	unsigned int room_for; /* a seat that must be alone weighs this much, and others 1 */
	unsigned int random;
};

static void stay(struct loop *loop, unsigned int spins)
{
	if (loop->args.flags & SYNCDEMO_LOOP_VARY)
		spins = next_random(&loop->random) % (spins + 1);
	spin_for(spins);
}

static int run(struct loop *loop, const struct operation *operation)
{
	return runtime_run(loop->ruled, operation, NULL);
}

/* Reading the clock costs more than a turn, so only the last one is timed. */
static int get_in(struct loop *loop, const struct operation *operation)
{
	bool timed = loop->args.done + 1 == loop->args.turns;
	u64 began = timed ? machine_now() : 0;
	int result = run(loop, operation);

	if (timed)
		loop->args.wait_ns = machine_now() - began;
	return result;
}

static void stay_and_watch(struct loop *loop, unsigned int weight)
{
	struct arena *arena = loop->arena;
	u64 count;

	if (atomic_add_return(weight, &arena->crowd) > loop->room_for)
		loop->args.faults = 1;
	count = READ_ONCE(arena->count);
	stay(loop, loop->args.inside);
	if (weight == loop->room_for) {
		WRITE_ONCE(arena->count, count + 1);
		loop->args.updates++;
	}
	loop->args.handovers += (READ_ONCE(arena->last) ?: loop->ruled) != loop->ruled;
	WRITE_ONCE(arena->last, loop->ruled);
	atomic_sub_return_release(weight, &arena->crowd);
}

/* With a privileged lock held, nothing here may sleep. */
static int take_turn(struct loop *loop)
{
	unsigned int every = loop->args.write_every;
	bool writes = every && loop->args.done % every == 0;
	int err = get_in(loop, writes ? loop->enter : loop->enter_to_read ?: loop->enter);

	if (err)
		return err;
	if (loop->args.flags & SYNCDEMO_LOOP_WATCH)
		stay_and_watch(loop, writes ? loop->room_for : 1);
	else
		stay(loop, loop->args.inside);
	return run(loop, loop->exit);
}

/* Whoever leaves round r must find r arrivals of each seat counted. */
static int go_round(struct loop *loop)
{
	const struct ruled_seat *ruled = loop->ruled;
	bool watch = loop->args.flags & SYNCDEMO_LOOP_WATCH;
	atomic_t *arrivals = &loop->arena->crowd;
	int result;

	if (watch && !ruled->record.in_round)
		atomic_inc(arrivals);
	result = get_in(loop, loop->enter);
	if (result < 0)
		return result;
	loop->args.leads += result == SYNCDEMO_LEADER;
	if (watch && !reached(atomic_read(arrivals), ruled->record.round * ruled->seat.count))
		loop->args.faults = 1;
	return 0;
}

static int take_turns(struct loop *loop)
{
	while (loop->args.done < loop->args.turns && !loop->args.faults) {
		int err = machine_interrupted() ?: loop->exit ? take_turn(loop) : go_round(loop);

		/* A restart would take the completed turns again. */
		if (err)
			return err == -ERESTARTSYS && loop->args.done ? -EINTR : err;
		loop->args.done++;
		stay(loop, loop->args.outside);
		machine_breathe();
	}
	return 0;
}

static int choose_operations(struct loop *loop)
{
	const struct object *object = loop->ruled->object;

	loop->enter = object_operation(object, object->kind->enter);
	loop->exit = object_operation(object, object->kind->exit);
	loop->enter_to_read = object_operation(object, SYNCDEMO_IOC_ACQUIRE_READ);
	loop->room_for = loop->enter_to_read ? object->setup.seats : object->setup.value ?: 1;
	if (!loop->enter)
		return -ENOTTY;
	if (object->algorithm->traits & SYNCDEMO_TRAIT_PRIVILEGED && !capable(CAP_SYS_ADMIN))
		return -EPERM;
	return 0;
}

static int read_arguments(struct loop *loop, const struct syncdemo_loop __user *arg)
{
	struct syncdemo_loop *args = &loop->args;

	if (copy_from_user(args, arg, sizeof(*args)))
		return -EFAULT;
	if (args->flags & ~LOOP_FLAGS || args->reserved0 || !ALL_ZERO(args->reserved) ||
	    !args->turns || args->turns > SYNCDEMO_MAX_TURNS || args->inside > SYNCDEMO_MAX_SPINS ||
	    args->outside > SYNCDEMO_MAX_SPINS)
		return -EINVAL;
	if ((args->seed && !(args->flags & SYNCDEMO_LOOP_VARY)) ||
	    (args->write_every && !loop->enter_to_read))
		return -EINVAL;

	*args = (struct syncdemo_loop){
		.flags = args->flags,
		.turns = args->turns,
		.inside = args->inside,
		.outside = args->outside,
		.seed = args->seed,
		.write_every = args->write_every,
	};
	loop->random = args->seed;
	return 0;
}

int syncdemo_loop_ioctl(struct ruled_seat *ruled, struct syncdemo_loop __user *arg)
{
	struct loop loop = {
		.ruled = ruled,
		.arena = &container_of(ruled->seat.runtime, struct kernel_object, runtime)->arena,
	};
	int err = choose_operations(&loop) ?: read_arguments(&loop, arg);

	if (err)
		return err;
	if (!seat_reserve(&ruled->seat))
		return -EBUSY;
	err = take_turns(&loop);
	seat_unreserve(&ruled->seat);

	loop.args.count = READ_ONCE(loop.arena->count);
	return copy_to_user(arg, &loop.args, sizeof(loop.args)) ? -EFAULT : err;
}
