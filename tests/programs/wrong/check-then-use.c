// SPDX-License-Identifier: GPL-2.0
// memory-safety|assertions:
// says @use
/* No race, but the pointer is cleared between the test and the use. */
#include "../together.h"

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static struct session {
	int id;
} only = { 7 }, *current = &only;

static void *report(void *unused)
{
	bool open;

	pthread_mutex_lock(&mutex);
	open = current;
	pthread_mutex_unlock(&mutex);
	if (open) {
		pthread_mutex_lock(&mutex);
		printf("%d\n", current->id); /* @use */
		pthread_mutex_unlock(&mutex);
	}
	return NULL;
}

static void *log_out(void *unused)
{
	pthread_mutex_lock(&mutex);
	current = NULL;
	pthread_mutex_unlock(&mutex);
	return NULL;
}

int main(void)
{
	TOGETHER(report, log_out);
}
