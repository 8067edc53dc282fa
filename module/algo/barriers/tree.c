// SPDX-License-Identifier: GPL-2.0
/*
 * The combining tree (Yew, Tzeng and Lawrie, 1987): a seat reports to its parent
 * once its children have reported to it, and the root's "go" runs back down.
 *
 * A round takes about 2 log n steps from end to end. A flag holds the number of the
 * round, so nobody has to clear it.
 */
#include "relay.h"

struct shared {
	word unused; /* C wants a member before a flexible array */
	struct {
		word arrived OWN_LINE;
		word go OWN_LINE;
	} seats[];
};

static int tree_wait(struct shared *barrier, struct seat *seat, unsigned int round)
{
	unsigned int me = seat->index, left = 2 * me + 1;
	int err = 0;

	for (unsigned int child = left; child <= left + 1 && child < seat->count && !err; child++)
		err = await_value(seat, &barrier->seats[child].arrived, round);
	if (!err && me) {
		store(&barrier->seats[me].arrived, round);
		err = await_value(seat, &barrier->seats[me].go, round);
	}
	for (unsigned int child = left; child <= left + 1 && child < seat->count && !err; child++)
		store(&barrier->seats[child].go, round);
	return err;
}

ALGORITHM(tree) = {
	.name = "tree",
	.summary = "arrivals combine up a binary tree, and the release runs down",
	.kind = SYNCDEMO_KIND_BARRIER,
	SHARED_PER_SEAT(seats),
	.barrier.arrive = first_seat_leads,
	.barrier.wait = tree_wait,
};
