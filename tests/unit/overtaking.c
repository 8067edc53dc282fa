// SPDX-License-Identifier: GPL-2.0
/*
 * Overtaking from the call, against counting every pair, on seeded random histories.
 */
#include <stdlib.h>

#include "stress/calls.h"

#define MAX_THREADS 9
#define STEPS 400

struct thread {
	u64 number; /* 0 between calls */
	unsigned int called_at;
	u64 overtaken;
};

static unsigned int seed = 1;

/* Gives false if the two ever differ. */
static bool agree_on_history(unsigned int count, u64 *worst)
{
	struct calls *calls = calls_new(count);
	struct thread threads[MAX_THREADS] = {};
	bool agree = true;

	for (unsigned int now = 0; now < STEPS; now++) {
		/* Thread 0 moves the most, so that the others are left waiting. */
		struct thread *mover = &threads[rand_r(&seed) % (1 + rand_r(&seed) % count)];

		if (!mover->number) {
			*mover = (struct thread){ .number = calls_number(calls), .called_at = now };
			continue;
		}
		for (struct thread *other = threads; other < threads + count; other++)
			if (other->number && other->called_at < mover->called_at &&
			    ++other->overtaken > *worst)
				*worst = other->overtaken;
		calls_enter(calls, mover->number);
		mover->number = 0;
		agree &= calls_worst_overtaking(calls) == *worst;
	}
	calls_free(calls);
	return agree;
}

int main(void)
{
	bool right = true;

	for (unsigned int history = 0; history < 2000; history++) {
		unsigned int count = 1 + history % MAX_THREADS;
		u64 worst = 0;

		right &= agree_on_history(count, &worst) && (worst > 0) == (count > 1);
	}
	printf("%sok 1 - the worst overtaking from the call is exact\n1..1\n", right ? "" : "not ");
	return !right;
}
