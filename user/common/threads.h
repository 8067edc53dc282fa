/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The threads of stress and bench.
 */
#ifndef SYNCDEMO_THREADS_H
#define SYNCDEMO_THREADS_H

#include <pthread.h>
#include <stdatomic.h>

#include "kernel-like.h"

/*
 * ps, top and traces show it as "@role @index". Signals to stop go to the caller,
 * never to it. Fails if it cannot be started.
 */
pthread_t start_thread(void *(*run)(void *data), void *data, const char *role, unsigned int index);

/*
 * Threads at a barrier must all stop after the same round, or some would wait for
 * ever. So thread 0 alone decides, before it arrives, and the barrier itself
 * carries the news to the others.
 */
struct last_round {
	atomic_ullong number; /* 0 until it is decided */
};

/* Each thread calls this before it arrives at @round, counted from 1. */
static inline void last_round_propose(struct last_round *last, unsigned int thread, u64 round,
				      bool stopping)
{
	if (!thread && stopping)
		atomic_store_explicit(&last->number, round, memory_order_relaxed);
}

/* And this once it has left. */
static inline bool last_round_was(const struct last_round *last, u64 round)
{
	return atomic_load_explicit(&last->number, memory_order_relaxed) == round;
}

#endif /* SYNCDEMO_THREADS_H */
