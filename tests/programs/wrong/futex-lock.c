// SPDX-License-Identifier: GPL-2.0
// ok: -DAFTER_SLEEP=CONTENDED
// progress: -DAFTER_SLEEP=HELD
// says @sleep
/* A thread that has slept cannot know that it was the only sleeper. */
#include <errno.h>
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>
#include "../together.h"

enum {
	FREE,
	HELD,
	CONTENDED
};

static atomic_int state;
static int total;

static void *add(void *unused)
{
	int mark = HELD, seen = FREE;

	while (!atomic_compare_exchange_strong_explicit(&state, &seen, mark, acquire, relaxed)) {
		if (seen == CONTENDED || atomic_compare_exchange_strong(&state, &seen, CONTENDED)) {
			if (syscall(SYS_futex, &state, FUTEX_WAIT, CONTENDED, NULL)) /* @sleep */
				assert(errno == EAGAIN || errno == EINTR);
			mark = AFTER_SLEEP;
		}
		seen = FREE;
	}
	total++;
	if (atomic_exchange_explicit(&state, FREE, release) == CONTENDED)
		assert(syscall(SYS_futex, &state, FUTEX_WAKE, 1) <= 1);
	return NULL;
}

int main(void)
{
	TOGETHER(add, add, add);
	assert(total == 3);
}
