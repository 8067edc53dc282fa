// SPDX-License-Identifier: GPL-2.0
/*
 * An asynchronous send out of synchronous ones: a relay thread takes the message
 * at once, and keeps it until the receiver asks. The relay must never wait to
 * send, which is why the receiver has to ask first.
 */
#include "parts/items.h"
#include "parts/ring.h"

enum {
	RELAY,
	RECEIVER
};

static struct channel *channel;
static struct ring kept;
static word *kept_count, *asked; /* the relay's own */

static void relay(void)
{
	unsigned int count = recall(kept_count);
	struct message message = receive(channel, count < kept.size ? ANYONE : RECEIVER);

	if (message.sender == RECEIVER) {
		remember(asked, true);
	} else {
		put(&kept, message.value);
		count++;
	}
	if (recall(asked) && count > 0) {
		send(channel, RECEIVER, take(&kept));
		remember(asked, false);
		count--;
	}
	remember(kept_count, count);
}

static void receiver(void)
{
	send(channel, RELAY, 0);
	consume(receive(channel, RELAY).value);
}

static void sender(void)
{
	send(channel, RELAY, produce());
}

static void declare(void)
{
	channel = new_channel("channel-sync", 0, "channel");
	kept = new_ring(unit_count());
	kept_count = new_word(0, "kept_count");
	asked = new_word(false, "asked");
	judge_items();
	new_threads(relay, 1);
	new_threads(receiver, 1);
	new_threads(sender, threads_left());
}

PROBLEM(async_from_sync) = {
	.name = "async-from-sync",
	.summary = "asynchronous messages over a synchronous channel, by a relay thread",
	.invariant = ITEMS_INVARIANT,
	.claims = SYNCDEMO_STARVATION_FREEDOM,
	.threads = 4,
	.min_threads = 3,
	.units = 2,
	.declare = declare,
};
