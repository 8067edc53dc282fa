/* SPDX-License-Identifier: GPL-2.0 */
/* Most programs only start a few threads and wait for them. */
#ifndef TOGETHER_H
#define TOGETHER_H

#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

/* Runs each function in a thread of its own, with its position as the argument. */
#define TOGETHER(...)                                                                  \
	do {                                                                           \
		void *(*starts[])(void *) = { __VA_ARGS__ };                           \
		pthread_t threads[sizeof(starts) / sizeof(*starts)];                   \
		const long started = sizeof(starts) / sizeof(*starts);                 \
                                                                                       \
		for (long nth = 0; nth < started; nth++)                               \
			pthread_create(&threads[nth], NULL, starts[nth], (void *)nth); \
		for (long nth = 0; nth < started; nth++)                               \
			pthread_join(threads[nth], NULL);                              \
	} while (0)

#define relaxed memory_order_relaxed
#define acquire memory_order_acquire
#define release memory_order_release
#define acq_rel memory_order_acq_rel
#define seq_cst memory_order_seq_cst

#endif /* TOGETHER_H */
