// SPDX-License-Identifier: GPL-2.0
/*
 * The dissemination barrier (Hensgen, Finkel and Manber, 1988): in stage s, signal
 * the seat 2^s places on, and wait for the one 2^s places back. After log n stages
 * each seat has heard, at some remove, from all.
 *
 * A seat can be one round ahead of another, so odd and even rounds have separate flags.
 */
#include "relay.h"

struct shared {
	word unused; /* C wants a member before a flexible array */
	struct {
		word heard[2][STAGES] OWN_LINE;
	} seats[];
};

static int dissemination_wait(struct shared *barrier, struct seat *seat, unsigned int round)
{
	unsigned int me = seat->index, side = round % 2;
	int err = 0;

	for (unsigned int stage = 0; 1U << stage < seat->count && !err; stage++) {
		unsigned int next = (me + (1U << stage)) % seat->count;

		store(&barrier->seats[next].heard[side][stage], round);
		err = await_value(seat, &barrier->seats[me].heard[side][stage], round);
	}
	return err;
}

ALGORITHM(dissemination) = {
	.name = "dissemination",
	.summary = "log n stages, each signalling twice as far round the ring",
	.kind = SYNCDEMO_KIND_BARRIER,
	SHARED_PER_SEAT(seats),
	.barrier.arrive = first_seat_leads,
	.barrier.wait = dissemination_wait,
};
