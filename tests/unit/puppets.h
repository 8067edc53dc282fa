/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A thread for each seat of one object, so that a test can make calls that wait
 * in an order of its own. The program's argument names the route.
 */
#ifndef SYNCDEMO_PUPPETS_H
#define SYNCDEMO_PUPPETS_H

#include <semaphore.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "common/usage.h"
#include "native/machine.h"
#include "route/route.h"

#define MAX_PUPPETS 8
#define PATIENCE_NS 30000000000ULL

/* What outcome_of() gives for a call that has not returned. */
#define WAITS (-9999)

static struct puppet {
	pthread_t thread;
	sem_t go;
	struct handle seat;
	unsigned int command;
	struct syncdemo_op op;
	atomic_int result;
} puppets[MAX_PUPPETS];

static const struct route *route = &user_route;
static struct handle object;
static unsigned int puppet_count, test_count, failure_count;

static inline void *puppet_main(void *data)
{
	struct puppet *puppet = data;

	for (;;) {
		if (sem_wait(&puppet->go))
			continue;
		machine_interrupted(); /* Forget one that came too late for the last call. */
		puppet->result = route->call(&puppet->seat, puppet->command, &puppet->op);
	}
	return NULL;
}

static inline void start_puppets(int argc, char *argv[])
{
	if (argc > 1)
		route = strcmp(argv[1], "uring") ? &ioctl_route : &uring_route;
	if (route->open())
		fail("cannot open the %s route", route->name);
	setlinebuf(stdout);
	for (unsigned int i = 0; i < MAX_PUPPETS; i++) {
		sem_init(&puppets[i].go, 0, 0);
		pthread_create(&puppets[i].thread, NULL, puppet_main, &puppets[i]);
	}
}

static inline void join(unsigned int seat)
{
	struct syncdemo_join request = { .flags = SYNCDEMO_JOIN_INDEX, .index = seat };
	uint64_t deadline = syncdemo_after(PATIENCE_NS);

	/* A ring lets go of its files a little after it is closed. */
	while (route->join(&object, &request, &puppets[seat].seat))
		if (usleep(100) || syncdemo_after(0) > deadline)
			fail("cannot take seat %u", seat);
	puppets[seat].command = 0;
	puppets[seat].result = 0;
}

static inline void create(const char *algorithm, unsigned int seats, unsigned int max_value)
{
	struct syncdemo_create request = { .seats = seats, .max_value = max_value };

	snprintf(request.algorithm, sizeof(request.algorithm), "%s", algorithm);
	if (route->create(&request, &object))
		fail("cannot create %s", algorithm);
	for (puppet_count = 0; puppet_count < seats; puppet_count++)
		join(puppet_count);
}

static inline bool is_waiting(unsigned int seat)
{
	struct syncdemo_seat_state seats[MAX_PUPPETS];
	struct syncdemo_state state;

	route->query(&object, &state, seats, MAX_PUPPETS);
	return seats[seat].flags & SYNCDEMO_SEAT_WAITING;
}

/* Waits until the seat's call has returned or, if that is @expected, WAITS. */
static inline int outcome_of(unsigned int seat, int expected)
{
	uint64_t deadline = syncdemo_after(PATIENCE_NS);

	while (puppets[seat].result == WAITS && !(expected == WAITS && is_waiting(seat)))
		if (usleep(20) || syncdemo_after(0) > deadline)
			fail("seat %u neither returns %d nor waits", seat, expected);
	return puppets[seat].result;
}

static inline void begin_call(unsigned int seat, unsigned int command, struct syncdemo_op op)
{
	puppets[seat].command = command;
	puppets[seat].op = op;
	puppets[seat].result = WAITS;
	sem_post(&puppets[seat].go);
}

/* The seat must be known to wait. */
static inline int interrupt(unsigned int seat)
{
	route_interrupt(puppets[seat].thread);
	return outcome_of(seat, -EINTR);
}

static inline void destroy(void)
{
	for (unsigned int i = 0; i < puppet_count; i++)
		if (outcome_of(i, WAITS) == WAITS)
			interrupt(i);
	for (unsigned int i = 0; i < puppet_count; i++)
		route->leave(&puppets[i].seat);
	route->destroy(&object);
}

static inline void report(bool passed, const char *subject, const char *claim)
{
	printf("%sok %u - %s: %s\n", passed ? "" : "not ", ++test_count, subject, claim);
	failure_count += !passed;
}

static inline int finish(void)
{
	printf("1..%u\n", test_count);
	return failure_count > 0;
}

#endif /* SYNCDEMO_PUPPETS_H */
