// SPDX-License-Identifier: GPL-2.0
/*
 * Synchronous messages (Hoare, 1978): nothing is kept, so a send ends only when
 * the receiver has its message.
 */
#define MAX_CAPACITY 0

#include "channel.h"

ALGORITHM(channel_sync) = {
	.name = "channel-sync",
	.summary = "a send waits until the receiver has the message",
	CHANNEL,
};
