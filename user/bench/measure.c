// SPDX-License-Identifier: GPL-2.0
/*
 * One timed run. The threads run freely, and the rate is what they add to their
 * counts between two looks, so starting and stopping them is not measured.
 */
#include <pthread.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "measure.h"
#include "native/machine.h"

/* Reading the clock costs more than a free lock. Prime, to keep out of step with turns. */
#define OPS_PER_TIMED_WAIT 61

enum phase {
	WARMING_UP,
	MEASURING,
	STOPPING
};

struct race {
	const struct point *point;
	pthread_barrier_t start;
	enum phase phase __aligned(64);
	u64 last_round; /* at a barrier; thread 0 sets it before it arrives there */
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

static void work(unsigned int turns)
{
	while (turns--)
		__asm__ volatile("" ::: "memory");
}

static void enter(struct runner *runner, void (*how)(void *seat), bool timed)
{
	u64 began = timed ? machine_now() : 0;

	how(runner->seat);
	if (timed && READ_ONCE(runner->race->phase) == MEASURING)
		histogram_add(&runner->waits, machine_now() - began);
}

static void take_turns(struct runner *runner, const struct driver *driver, struct load load)
{
	for (u64 op = 1; READ_ONCE(runner->race->phase) != STOPPING; op++) {
		bool shared = driver->enter_shared && op % OPS_PER_WRITE;

		enter(runner, shared ? driver->enter_shared : driver->enter,
		      (op + runner->index) % OPS_PER_TIMED_WAIT == 0);
		work(load.inside);
		(shared ? driver->exit_shared : driver->exit)(runner->seat);
		WRITE_ONCE(runner->ops, op);
		work(load.outside);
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
		round++;
		if (!runner->index && READ_ONCE(race->phase) == STOPPING)
			WRITE_ONCE(race->last_round, round);
		if (driver->burst) {
			run_burst(runner, driver, load);
			continue;
		}
		enter(runner, driver->enter, (round + runner->index) % OPS_PER_TIMED_WAIT == 0);
		WRITE_ONCE(runner->ops, round);
		work(load.inside + load.outside);
	} while (round != READ_ONCE(race->last_round));
}

static void *run(void *data)
{
	struct runner *runner = data;
	const struct point *point = runner->race->point;
	const struct driver *driver = point->contender->driver;

	pin_to_cpu(runner->cpu);
	runner->seat = runner->object;
	if (driver->join)
		runner->seat = driver->join(runner->object, runner->index);
	pthread_barrier_wait(&runner->race->start);

	if (point->contender->kind == SYNCDEMO_KIND_BARRIER)
		go_rounds(runner, driver, point->load);
	else if (!driver->burst)
		take_turns(runner, driver, point->load);
	else
		while (READ_ONCE(runner->race->phase) != STOPPING)
			run_burst(runner, driver, point->load);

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

static void sleep_ns(u64 ns)
{
	struct timespec left = { (time_t)(ns / 1000000000), (long)(ns % 1000000000) };

	TEMP_FAILURE_RETRY(nanosleep(&left, &left));
}

static void add_rate(struct point *point, double rate)
{
	unsigned int at = point->repeats++;

	for (; at && point->rates[at - 1] > rate; at--)
		point->rates[at] = point->rates[at - 1];
	point->rates[at] = rate;
}

static void watch(struct point *point, struct race *race, struct runner *runners, u64 duration_ns)
{
	double sum = 0, squares = 0;
	u64 began, cpu_before;

	sleep_ns(duration_ns / 5);
	WRITE_ONCE(race->phase, MEASURING);
	cpu_before = process_cpu_ns();
	began = machine_now();
	for (unsigned int i = 0; i < point->threads; i++)
		runners[i].ops_measured = READ_ONCE(runners[i].ops);

	sleep_ns(duration_ns);
	for (unsigned int i = 0; i < point->threads; i++) {
		double ops = (double)(READ_ONCE(runners[i].ops) - runners[i].ops_measured);

		sum += ops;
		squares += ops * ops;
	}
	add_rate(point, sum * 1e9 / (double)(machine_now() - began));
	point->cpu_ns += process_cpu_ns() - cpu_before;
	WRITE_ONCE(race->phase, STOPPING);

	point->ops += (u64)sum;
	/* Jain's index: 1 if all did as much, 1/n if one did it all. */
	point->fairness += sum ? sum * sum / (point->threads * squares) : 0;
}

void measure(struct point *point, const struct cpu_list *cpus, u64 duration_ns)
{
	const struct driver *driver = point->contender->driver;
	struct runner *runners = own_lines(point->threads * sizeof(*runners));
	unsigned int sharers = point->separate ? 1 : point->threads;
	struct race race = { .point = point };

	pthread_barrier_init(&race.start, NULL, point->threads + 1);
	for (unsigned int i = 0; i < point->threads; i++) {
		struct runner *runner = &runners[i];
		int err;

		runner->race = &race;
		runner->index = i % sharers;
		runner->cpu = cpus->cpus[i % cpus->count];
		runner->object = runner->index ? runners[0].object :
						 driver->create(point->contender, sharers);
		err = pthread_create(&runner->thread, NULL, run, runner);
		if (err)
			fail("cannot start thread %u: %s; use fewer --threads", i, strerror(err));
	}
	pthread_barrier_wait(&race.start);
	watch(point, &race, runners, duration_ns);

	for (unsigned int i = 0; i < point->threads; i++) {
		pthread_join(runners[i].thread, NULL);
		histogram_merge(&point->waits, &runners[i].waits);
	}
	for (unsigned int i = 0; i < point->threads; i += sharers)
		driver->destroy(runners[i].object);
	pthread_barrier_destroy(&race.start);
	free(runners);
}

double median_rate(const struct point *point)
{
	return (point->rates[(point->repeats - 1) / 2] + point->rates[point->repeats / 2]) / 2;
}
