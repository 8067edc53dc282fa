/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Operations through io_uring, for the tests that use it.
 */
#ifndef SELFTESTS_RING_H
#define SELFTESTS_RING_H

#include <libsyncdemo-uring.h>
#include <limits.h>

#include "helpers.h"

/* The tags of entries. */
enum {
	WAITER = 1,
	OTHER
};

static inline bool rings_are_disabled(void)
{
	struct io_uring ring;
	int err = io_uring_queue_init(1, &ring, 0);

	if (!err)
		io_uring_queue_exit(&ring);
	return err == -ENOSYS || err == -EPERM;
}

#define SKIP_WITHOUT_RINGS()                                  \
	do {                                                  \
		if (rings_are_disabled())                     \
			SKIP(return, "io_uring is disabled"); \
	} while (0)

static inline struct io_uring_sqe *queue(struct io_uring *ring, int seat, unsigned int command,
					 struct syncdemo_op *op, __u64 tag)
{
	struct io_uring_sqe *sqe = io_uring_get_sqe(ring);

	syncdemo_prep_call(sqe, seat, command, op);
	io_uring_sqe_set_data64(sqe, tag);
	return sqe;
}

/* Submits, takes @count completions, and gives the result of the one tagged WAITER. */
static inline int complete(struct io_uring *ring, unsigned int count)
{
	int result = INT_MIN;

	io_uring_submit(ring);
	while (count--) {
		struct io_uring_cqe *cqe;

		if (io_uring_wait_cqe(ring, &cqe))
			return INT_MIN;
		if (io_uring_cqe_get_data64(cqe) == WAITER)
			result = cqe->res;
		io_uring_cqe_seen(ring, cqe);
	}
	return result;
}

static inline int ring_call(struct io_uring *ring, int seat, unsigned int command,
			    struct syncdemo_op *op)
{
	queue(ring, seat, command, op, WAITER);
	return complete(ring, 1);
}

static inline void queue_cancel(struct io_uring *ring)
{
	struct io_uring_sqe *sqe = io_uring_get_sqe(ring);

	io_uring_prep_cancel64(sqe, WAITER, 0);
	io_uring_sqe_set_data64(sqe, OTHER);
}

#endif /* SELFTESTS_RING_H */
