// SPDX-License-Identifier: GPL-2.0
/*
 * A coordinator: each seat raises its own "arrived" flag and watches its own "go".
 * Seat 0 waits for all of the one kind, and then raises all of the other.
 *
 * No word has two writers, but seat 0 takes n steps a round. A flag holds the number
 * of the round, so nobody has to clear it.
 */
#include "relay.h"

struct shared {
	word unused; /* C wants a member before a flexible array */
	struct {
		word arrived OWN_LINE;
		word go OWN_LINE;
	} seats[];
};

static int coordinator_wait(struct shared *barrier, struct seat *seat, unsigned int round)
{
	if (seat->index) {
		store(&barrier->seats[seat->index].arrived, round);
		return await_value(seat, &barrier->seats[seat->index].go, round);
	}

	for (unsigned int i = 1; i < seat->count; i++) {
		int err = await_value(seat, &barrier->seats[i].arrived, round);

		if (err)
			return err;
	}
	for (unsigned int i = 1; i < seat->count; i++)
		store(&barrier->seats[i].go, round);
	return 0;
}

ALGORITHM(coordinator) = {
	.name = "coordinator",
	.summary = "arrive and continue flags, with seat 0 in charge",
	.kind = SYNCDEMO_KIND_BARRIER,
	SHARED_PER_SEAT(seats),
	.barrier.arrive = first_seat_leads,
	.barrier.wait = coordinator_wait,
};
