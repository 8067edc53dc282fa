// SPDX-License-Identifier: GPL-2.0
/*
 * Asynchronous messages: each seat has a bounded mailbox, and a send waits only
 * while that is full.
 */
#define MAX_CAPACITY SYNCDEMO_MAX_CAPACITY

#include "channel.h"

ALGORITHM(channel_async) = {
	.name = "channel-async",
	.summary = "a send waits only while the receiver's mailbox is full",
	CHANNEL,
};
