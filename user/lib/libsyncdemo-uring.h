/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Seat operations through io_uring. These are inline, so that only programs
 * that use them need liburing.
 */
#ifndef LIBSYNCDEMO_URING_H
#define LIBSYNCDEMO_URING_H

#include <liburing.h>
#include <string.h>

#include <libsyncdemo.h>

/**
 * syncdemo_prep_call() - make a submission entry of an operation
 * @sqe: from io_uring_get_sqe(); set its flags and user data afterwards
 * @seat: from syncdemo_join(), or a registered file's index
 * @command: the operation's ioctl number
 * @op: its arguments, which must last until it completes; NULL is faster
 *
 * The completion's result is what syncdemo_call() would return. A cancelled
 * operation gives -ECANCELED if it had not begun to wait, and -EINTR if it had.
 * If a thread submits for several seats of one barrier, an arrival with no @op
 * can stand after either.
 */
static inline void syncdemo_prep_call(struct io_uring_sqe *sqe, int seat, unsigned int command,
				      struct syncdemo_op *op)
{
	struct syncdemo_uring_cmd area = { (uintptr_t)op, 0 };

	io_uring_prep_rw(IORING_OP_URING_CMD, sqe, seat, NULL, 0, 0);
	sqe->cmd_op = op ? command : SYNCDEMO_URING_BARE(command);
	/* The command area is the entry's last 16 bytes, and has no size of its own. */
	memcpy((char *)(sqe + 1) - sizeof(area), &area, sizeof(area));
}

/**
 * syncdemo_ring_allow_waits() - let many operations wait at once
 * @ring: the ring; call this from the thread that submits to it
 * @waits: how many; RLIMIT_NPROC caps it
 *
 * Each waiting operation takes a kernel worker, and by default a thread gets four
 * for each CPU. Operations beyond that do not start until another has ended.
 *
 * Return: 0 or an error.
 */
static inline int syncdemo_ring_allow_waits(struct io_uring *ring, unsigned int waits)
{
	unsigned int bounded_and_unbounded[2] = { waits, 0 };

	return io_uring_register_iowq_max_workers(ring, bounded_and_unbounded);
}

#endif /* LIBSYNCDEMO_URING_H */
