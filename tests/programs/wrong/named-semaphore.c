// SPDX-License-Identifier: GPL-2.0
// ok: -DUNITS=1
// race-freedom: -DUNITS=2
/* Programs from macOS, which has no sem_init(), name their semaphores. */
#include <fcntl.h>
#include <semaphore.h>
#include "../together.h"

static int total;

static void *add(void *unused)
{
	sem_t *turn = sem_open("/turn", O_CREAT, 0600, UNITS);

	sem_wait(turn);
	total++;
	sem_post(turn);
	sem_close(turn);
	return NULL;
}

int main(void)
{
	assert(sem_unlink("/turn") == -1);
	TOGETHER(add, add);
	assert(sem_open("/turn", O_CREAT | O_EXCL, 0600, 0) == SEM_FAILED);
	assert(!sem_unlink("/turn") && sem_open("/turn", 0) == SEM_FAILED);
}
