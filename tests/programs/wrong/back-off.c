// SPDX-License-Identifier: GPL-2.0
// progress:
// says livelock
/* Each drops its first lock when the second is taken, in step, for ever. */
#include <unistd.h>
#include "../together.h"

static pthread_mutex_t locks[2] = { PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER };

static void *take_both(void *index)
{
	long first = (long)index;

retry:
	pthread_mutex_lock(&locks[first]);
	if (pthread_mutex_trylock(&locks[!first])) {
		pthread_mutex_unlock(&locks[first]);
		usleep(10);
		goto retry;
	}
	pthread_mutex_unlock(&locks[!first]);
	pthread_mutex_unlock(&locks[first]);
	return NULL;
}

int main(void)
{
	TOGETHER(take_both, take_both);
}
