// SPDX-License-Identifier: GPL-2.0
/*
 * One timed run. The threads run freely, and the rate is what they add to their
 * counts between two looks, so starting and stopping them is not measured.
 */
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

#include "common/stop.h"
#include "common/threads.h"
#include "measure.h"
#include "native/machine.h"
#include "runtime/spin.h"

/* Reading the clock costs more than a free lock. Prime, to keep out of step with turns. */
#define OPS_PER_TIMED_WAIT 61

#define LONGEST_WARM_UP_NS 200000000ULL

/* After a request to stop. Spinners that outnumber the CPUs can take minutes to finish. */
#define PATIENCE_NS 1000000000ULL
#define JOIN_TICK_NS 50000000ULL

enum phase {
	WARMING_UP,
	MEASURING,
	STOPPING
};

struct race {
	struct contender contender;
	struct load load;
	bool every_wait;
	pthread_barrier_t start;
	enum phase phase __aligned(64);
	struct last_round last_round; /* at a barrier */
};

struct runner {
	u64 ops; /* read while it runs */
	u64 ops_measured;
	struct race *race;
	void *object;
	void *seat;
	unsigned int index;
	int cpu;
	pthread_t thread;
	struct histogram waits;
} __aligned(64);

/* A wait counts if any part of it is in the measured time: the longest may well outlast that. */
static void enter_timed(struct runner *runner, void (*how)(void *seat))
{
	bool over = READ_ONCE(runner->race->phase) == STOPPING;
	u64 began = machine_now();

	how(runner->seat);
	if (!over && READ_ONCE(runner->race->phase) != WARMING_UP)
		histogram_add(&runner->waits, machine_now() - began);
}

static __always_inline void enter(struct runner *runner, void (*how)(void *seat), u64 op)
{
	if (unlikely(runner->race->every_wait || (op + runner->index) % OPS_PER_TIMED_WAIT == 0))
		enter_timed(runner, how);
	else
		how(runner->seat);
}

static void take_turns(struct runner *runner, const struct driver *driver, struct load load)
{
	for (u64 op = 1; READ_ONCE(runner->race->phase) != STOPPING; op++) {
		bool shared = driver->enter_shared && op % OPS_PER_WRITE;

		enter(runner, shared ? driver->enter_shared : driver->enter, op);
		spin_for(load.inside);
		(shared ? driver->exit_shared : driver->exit)(runner->seat);
		WRITE_ONCE(runner->ops, op);
		spin_for(load.outside);
	}
}

static void run_burst(struct runner *runner, const struct driver *driver, struct load load)
{
	u64 ops = driver->burst(runner->seat, &load, &runner->waits);

	WRITE_ONCE(runner->ops, runner->ops + ops);
}

static void go_rounds(struct runner *runner, const struct driver *driver, struct load load)
{
	struct race *race = runner->race;
	u64 round = 0;

	do {
		last_round_propose(&race->last_round, runner->index, ++round,
				   READ_ONCE(race->phase) == STOPPING);
		if (driver->burst) {
			run_burst(runner, driver, load);
			continue;
		}
		enter(runner, driver->enter, round);
		WRITE_ONCE(runner->ops, round);
		spin_for(load.inside + load.outside);
	} while (!last_round_was(&race->last_round, round));
}

static void *run(void *data)
{
	struct runner *runner = data;
	const struct race *race = runner->race;
	const struct driver *driver = race->contender.driver;

	pin_to_cpu(runner->cpu);
	runner->seat = runner->object;
	if (driver->join)
		runner->seat = driver->join(runner->object, runner->index);
	pthread_barrier_wait(&runner->race->start);

	if (race->contender.kind == SYNCDEMO_KIND_BARRIER)
		go_rounds(runner, driver, race->load);
	else if (!driver->burst)
		take_turns(runner, driver, race->load);
	else
		while (READ_ONCE(runner->race->phase) != STOPPING)
			run_burst(runner, driver, race->load);

	if (driver->leave)
		driver->leave(runner->seat);
	return NULL;
}

static u64 process_cpu_ns(void)
{
	struct timespec used;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
	return used.tv_sec * 1000000000ULL + used.tv_nsec;
}

static void insert_in_order(double *figures, unsigned int count, double figure)
{
	for (; count && figures[count - 1] > figure; count--)
		figures[count] = figures[count - 1];
	figures[count] = figure;
}

static bool any_op_ended(const struct runner *runners, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++)
		if (READ_ONCE(runners[i].ops) != runners[i].ops_measured)
			return true;
	return false;
}

/* A run in which no operation ends has no rate, so it goes on. Gives stop_requested(). */
static bool sleep_through_run(const struct runner *runners, unsigned int count, u64 duration_ns)
{
	do {
		if (stop_or_sleep(duration_ns))
			return true;
	} while (!any_op_ended(runners, count));
	return false;
}

/* Gives false if it added no repeat. */
static bool watch(struct point *point, struct race *race, struct runner *runners, u64 duration_ns)
{
	double sum = 0, squares = 0;
	u64 began, cpu_before;

	if (stop_or_sleep(duration_ns / 5 < LONGEST_WARM_UP_NS ? duration_ns / 5 :
								 LONGEST_WARM_UP_NS))
		return false;
	WRITE_ONCE(race->phase, MEASURING);
	cpu_before = process_cpu_ns();
	began = machine_now();
	for (unsigned int i = 0; i < point->threads; i++)
		runners[i].ops_measured = READ_ONCE(runners[i].ops);

	/* Part of a run is better than none, but is no match for whole ones. */
	if (sleep_through_run(runners, point->threads, duration_ns) && point->repeats)
		return false;
	for (unsigned int i = 0; i < point->threads; i++) {
		double ops = (double)(READ_ONCE(runners[i].ops) - runners[i].ops_measured);

		sum += ops;
		squares += ops * ops;
	}
	insert_in_order(point->rates, point->repeats++,
			sum * 1e9 / (double)(machine_now() - began));
	point->cpu_ns += process_cpu_ns() - cpu_before;
	point->ops += (u64)sum;
	/* Jain's index: 1 if all did as much, 1/n if one did it all. */
	point->fairness += sum ? sum * sum / (point->threads * squares) : 0;
	return true;
}

/* Gives false if we were told to stop, and the threads have not ended soon after. */
static bool join_runners(struct runner *runners, unsigned int count, struct histogram *waits)
{
	u64 waited = 0;

	for (unsigned int i = 0; i < count; i++) {
		for (;; waited += stop_requested() ? JOIN_TICK_NS : 0) {
			u64 ns = machine_now() + JOIN_TICK_NS;
			struct timespec until = { (time_t)(ns / 1000000000),
						  (long)(ns % 1000000000) };

			if (!pthread_clockjoin_np(runners[i].thread, NULL, CLOCK_MONOTONIC, &until))
				break;
			if (waited >= PATIENCE_NS)
				return false;
		}
		histogram_merge(waits, &runners[i].waits);
	}
	return true;
}

void measure(struct point *point, const struct cpu_list *cpus, u64 duration_ns)
{
	const struct driver *driver = point->contender->driver;
	struct runner *runners = own_lines(point->threads * sizeof(*runners));
	unsigned int sharers = point->separate ? 1 : point->threads;
	struct race *race = own_lines(sizeof(*race));
	struct histogram waits = {};
	bool measured, joined;

	race->contender = *point->contender;
	race->load = point->load;
	race->every_wait = point->every_wait;
	pthread_barrier_init(&race->start, NULL, point->threads + 1);
	for (unsigned int i = 0; i < point->threads; i++) {
		struct runner *runner = &runners[i];

		runner->race = race;
		runner->index = i % sharers;
		runner->cpu = cpus->cpus[i % cpus->count];
		runner->object = runner->index ? runners[0].object :
						 driver->create(&race->contender, sharers);
		runner->thread = start_thread(run, runner, point->contender->name, i);
	}
	pthread_barrier_wait(&race->start);
	measured = watch(point, race, runners, duration_ns);
	WRITE_ONCE(race->phase, STOPPING);
	joined = join_runners(runners, point->threads, &waits);
	if (measured) {
		histogram_merge(&point->waits, &waits);
		insert_in_order(point->longest_waits, point->repeats - 1, (double)waits.max);
	}

	/* Threads that are left running keep all that they use, until the process ends. */
	if (!joined)
		return;
	for (unsigned int i = 0; i < point->threads; i += sharers)
		driver->destroy(runners[i].object);
	pthread_barrier_destroy(&race->start);
	free(race);
	free(runners);
}

double median(const struct point *point, const double *figures)
{
	return (figures[(point->repeats - 1) / 2] + figures[point->repeats / 2]) / 2;
}
