// SPDX-License-Identifier: GPL-2.0
/*
 * The butterfly (Brooks, 1986): in stage s, meet the seat whose index differs from
 * yours in bit s. After log n two-party barriers, all have arrived.
 *
 * That needs a power of two, so each seat beyond one is the guest of a seat within,
 * which waits for it first and lets it go last. A seat can be one round ahead of
 * another, so odd and even rounds have separate flags.
 */
#include "relay.h"

struct shared {
	word unused; /* C wants a member before a flexible array */
	struct {
		word heard[2][STAGES] OWN_LINE;
		word arrived; /* of a guest */
		word go; /* likewise */
	} seats[];
};

static int butterfly_wait(struct shared *barrier, struct seat *seat, unsigned int round)
{
	unsigned int players = ring_size(seat->count + 1) / 2;
	unsigned int me = seat->index, guest = me + players, side = round % 2;
	int err = 0;

	if (me >= players) {
		store(&barrier->seats[me].arrived, round);
		return await_value(seat, &barrier->seats[me].go, round);
	}

	if (guest < seat->count)
		err = await_value(seat, &barrier->seats[guest].arrived, round);
	for (unsigned int stage = 0; 1U << stage < players && !err; stage++) {
		unsigned int partner = me ^ (1U << stage);

		store(&barrier->seats[partner].heard[side][stage], round);
		err = await_value(seat, &barrier->seats[me].heard[side][stage], round);
	}
	if (guest < seat->count && !err)
		store(&barrier->seats[guest].go, round);
	return err;
}

ALGORITHM(butterfly) = {
	.name = "butterfly",
	.summary = "log n stages of two-party barriers",
	.kind = SYNCDEMO_KIND_BARRIER,
	SHARED_PER_SEAT(seats),
	.barrier.arrive = first_seat_leads,
	.barrier.wait = butterfly_wait,
};
