// SPDX-License-Identifier: GPL-2.0
// assertions: -DLENDS=1
// ok: -DLENDS=0
/* A thread that posts before it waits lets a second holder in, and neither follows the other. */
#include <semaphore.h>
#include "../together.h"

static sem_t turn;
static atomic_int flags[2];
static int seen[2];

static void *pass(void *argument)
{
	long me = (long)argument;
	bool lends = LENDS && me;

	atomic_store_explicit(&flags[me], 1, relaxed);
	if (lends)
		sem_post(&turn);
	sem_wait(&turn);
	if (!lends)
		sem_post(&turn);
	seen[me] = atomic_load_explicit(&flags[!me], relaxed);
	return NULL;
}

int main(void)
{
	sem_init(&turn, 0, 1);
	TOGETHER(pass, pass);
	assert(seen[0] || seen[1]);
}
