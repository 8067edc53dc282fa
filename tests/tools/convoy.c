// SPDX-License-Identifier: GPL-2.0
/*
 * Makes one seat of an adaptive lock step aside, once: it sleeps for its turn, hands
 * over to a sleeper, and comes back while a third sleeps.
 */
#include <libsyncdemo.h>
#include <pthread.h>
#include <unistd.h>

#include "common/usage.h"

#define SEATS 3

static int seats[SEATS];
static pthread_t threads[SEATS];

static void *acquire(void *seat)
{
	if (syncdemo_acquire(*(int *)seat, SYNCDEMO_FOREVER))
		fail("cannot acquire");
	return NULL;
}

static void queue_up(unsigned int seat)
{
	struct syncdemo_seat_state states[SEATS];
	struct syncdemo_state state;

	pthread_create(&threads[seat], NULL, acquire, &seats[seat]);
	do
		usleep(5000);
	while (!syncdemo_query(seats[seat], &state, states, SEATS) &&
	       !(states[seat].flags & SYNCDEMO_SEAT_PARKED));
}

static void hand_over(unsigned int seat)
{
	syncdemo_release(seats[seat]);
	pthread_join(threads[(seat + 1) % SEATS], NULL);
}

int main(void)
{
	struct syncdemo_create request = { .algorithm = "ticket",
					   .label = "convoy",
					   .seats = SEATS };
	int lock = syncdemo_create(syncdemo_open(), &request);

	for (unsigned int i = 0; i < SEATS; i++)
		seats[i] = syncdemo_join(lock, NULL);
	acquire(&seats[0]);
	queue_up(1);
	queue_up(2);
	hand_over(0);
	hand_over(1);
	queue_up(0);
	queue_up(1);
	hand_over(2);
	hand_over(0);
	return syncdemo_release(seats[1]) ? EXIT_USAGE : EXIT_OK;
}
