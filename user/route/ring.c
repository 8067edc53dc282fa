// SPDX-License-Identifier: GPL-2.0
/*
 * One operation at a time through a ring, as a blocking call.
 */
#include <stdlib.h>

#include <libsyncdemo-uring.h>

#include "native/machine.h"
#include "ring.h"

enum {
	OPERATION = 1,
	CANCELLATION
};

int ring_create(struct io_uring **ring)
{
	int err;

	*ring = malloc(sizeof(**ring));
	if (!*ring)
		return -ENOMEM;
	err = io_uring_queue_init(2, *ring, 0);
	if (err)
		free(*ring);
	return err;
}

void ring_destroy(struct io_uring *ring)
{
	io_uring_queue_exit(ring);
	free(ring);
}

int ring_probe(void)
{
	struct io_uring *ring;
	int err = ring_create(&ring);

	if (!err)
		ring_destroy(ring);
	return err;
}

int ring_call(struct io_uring *ring, int seat, unsigned int command, struct syncdemo_op *op)
{
	struct io_uring_sqe *sqe = io_uring_get_sqe(ring);
	unsigned int pending = 1;
	int result = 0;

	syncdemo_prep_call(sqe, seat, command, op);
	io_uring_sqe_set_data64(sqe, OPERATION);

	while (pending) {
		int err = io_uring_submit_and_wait(ring, 1);
		struct io_uring_cqe *cqe;

		if (err < 0 && err != -EINTR && err != -EAGAIN)
			return err;
		if (!io_uring_peek_cqe(ring, &cqe)) {
			if (io_uring_cqe_get_data64(cqe) == OPERATION)
				result = cqe->res;
			io_uring_cqe_seen(ring, cqe);
			pending--;
		} else if (pending == 1 && machine_interrupted()) {
			sqe = io_uring_get_sqe(ring);
			io_uring_prep_cancel64(sqe, OPERATION, 0);
			io_uring_sqe_set_data64(sqe, CANCELLATION);
			pending++;
		}
	}
	return result == -ECANCELED ? -EINTR : result;
}
