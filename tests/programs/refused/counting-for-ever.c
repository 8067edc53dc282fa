// SPDX-License-Identifier: GPL-2.0
// long inconclusive:
// says served
// says @grows
/* No search can end, and the advice names the counter. */
#include "../together.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static unsigned long served;

static void *serve(void *unused)
{
	for (;;) {
		pthread_mutex_lock(&mutex);
		served++; /* @grows */
		pthread_mutex_unlock(&mutex);
	}
}

int main(void)
{
	TOGETHER(serve, serve);
}
