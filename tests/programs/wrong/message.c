// SPDX-License-Identifier: GPL-2.0
// ok: -DSEND=release -DRECEIVE=acquire
// assertions: -DSEND=relaxed -DRECEIVE=acquire
// says older|stale
// says @missed
// says @load
// clang assertions: -DSEND=release -DRECEIVE=relaxed
// ok: -DSEND=relaxed -DRECEIVE=relaxed --memory tso
#include "../together.h"

static atomic_int payload, sent;

static void *sender(void *unused)
{
	atomic_store_explicit(&payload, 42, relaxed); /* @missed */
	atomic_store_explicit(&sent, 1, SEND);
	return NULL;
}

static void *receiver(void *unused)
{
	while (!atomic_load_explicit(&sent, RECEIVE))
		;
	assert(atomic_load_explicit(&payload, relaxed) == 42); /* @load */
	return NULL;
}

int main(void)
{
	TOGETHER(sender, receiver);
}
