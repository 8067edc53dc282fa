// SPDX-License-Identifier: GPL-2.0
/*
 * A synchronous send out of asynchronous ones: the sender waits for the
 * receiver to acknowledge its message.
 */
#include "parts/items.h"

#define RECEIVER 0

static struct channel *data, *acks;
static struct tally *offers; /* receives that have begun, less sends that have ended */

static void sync_send(unsigned int to, unsigned int value)
{
	send(data, to, value);
	receive(acks, to);
}

static unsigned int sync_receive(void)
{
	struct message message = receive(data, ANYONE);

	send(acks, message.sender, 0);
	return message.value;
}

static void receiver(void)
{
	tally_add(offers, 1);
	consume(sync_receive());
}

static void sender(void)
{
	sync_send(RECEIVER, produce());
	invariant(tally(offers), "ended its send before the receiver had come for it");
	tally_add(offers, -1);
}

static void declare(void)
{
	data = new_channel("channel-async", 2, "data");
	acks = new_channel("channel-async", 2, "acks");
	offers = new_tallies(1);
	judge_items();
	new_threads(receiver, 1);
	new_threads(sender, threads_left());
}

PROBLEM(sync_from_async) = {
	.name = "sync-from-async",
	.summary = "synchronous messages over asynchronous channels, by acknowledgement",
	.invariant = "no send ends before its receive begins; " ITEMS_INVARIANT,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 3,
	.declare = declare,
};
