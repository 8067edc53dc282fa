// SPDX-License-Identifier: GPL-2.0
/*
 * The gate of a mapped lock, for the checker: syncdemo-gate.h itself, with seats that
 * use it as the library and the module do, give up any wait, and die.
 *
 * SEATS	how many
 * STRICT	1 for the park policy, 0 for the others
 * TURNS	of each seat; without it they go on for ever
 *
 * A kill ends a process between any two of its steps. It ends a call into the module
 * only as a wait that is given up, and the seat closes after the call has returned.
 */
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>

#define SYNCDEMO_GATE_KEEPER
#include <syncdemo-gate.h>

#ifndef SEATS
#define SEATS 2
#endif
#ifndef STRICT
#define STRICT 0
#endif

bool __VERIFIER_nondet_bool(void);

struct seat {
	unsigned int number;
	bool looked; /* as the head, in this wait */
};

static struct syncdemo_gate gate;
static pthread_mutex_t queue = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool bell;

/* Plain, so that two seats inside, or a missing ordering, is a race. */
static bool last_holder_died;

static bool maybe(void)
{
	return __VERIFIER_nondet_bool();
}

static bool head_is_overdue(struct seat *seat)
{
	return maybe();
}

static bool is_dying(struct seat *seat)
{
	return maybe();
}

/* Under --fairness strong, a mutex stands for any lock that starves nobody and can withdraw. */
static int queue_enter(struct seat *seat)
{
	return maybe() ? -EINTR : pthread_mutex_lock(&queue);
}

static void queue_exit(struct seat *seat)
{
	seat->looked = false;
	pthread_mutex_unlock(&queue);
}

/* A look that fails changes nothing, so one stands for any number. */
static int linger(struct seat *seat)
{
	if (maybe())
		return -EINTR;
	if (seat->looked || maybe())
		return 0;
	seat->looked = true;
	return 1;
}

static int bell_await(struct seat *seat)
{
	if (maybe())
		return -EINTR;
	while (!atomic_load_explicit(&bell, memory_order_acquire))
		;
	atomic_exchange_explicit(&bell, false, memory_order_acq_rel);
	return maybe() ? -EINTR : 0;
}

static void bell_ring(struct seat *seat)
{
	atomic_exchange_explicit(&bell, true, memory_order_acq_rel);
}

static void release(struct seat *seat)
{
	bool held = gate_vacate(&gate, seat, seat->number, 0);

	assert(held);
}

static void close_seat(struct seat *seat, bool holds)
{
	bool held;

	if (holds)
		last_holder_died = true;
	held = gate_vacate(&gate, seat, seat->number, GATE_DIED);
	assert(held == holds);
}

/* A seat that uses ioctls never enters or exits by itself. After a death it has a new owner. */
static void take_turn(struct seat *seat)
{
	int result = 0;

	if (maybe() || !syncdemo_gate_enter(&gate, seat->number)) {
		assert(gate_holder(&gate) != seat->number);
		result = gate_acquire(&gate, seat, seat->number, STRICT);
	}
	if (result && result != -EOWNERDEAD) {
		assert(result == -EINTR);
		close_seat(seat, false); /* It only looks, so this also stands for living on. */
		return;
	}

	assert(last_holder_died == (result == -EOWNERDEAD));
	last_holder_died = false;

	if (maybe() && syncdemo_gate_exit(&gate, seat->number))
		close_seat(seat, false);
	else if (maybe())
		close_seat(seat, true);
	else
		release(seat);
}

static void *sit(void *number)
{
	struct seat seat = { .number = (unsigned long)number };

#ifdef TURNS
	for (int turn = 0; turn < TURNS; turn++)
		take_turn(&seat);
#else
	for (;;)
		take_turn(&seat);
#endif
	return NULL;
}

int main(void)
{
	pthread_t threads[SEATS];

	for (unsigned long i = 0; i < SEATS; i++)
		pthread_create(&threads[i], NULL, sit, (void *)(i + 1));
	for (int i = 0; i < SEATS; i++)
		pthread_join(threads[i], NULL);
	/* No claim is left over, so the free path works again. */
	assert(gate.word == (last_holder_died ? GATE_DIED : 0));
	return 0;
}
