/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_RING_H
#define SYNCDEMO_RING_H

#include <libsyncdemo.h>

struct io_uring;

/* Gives 0 if this process can have a ring. */
int ring_probe(void);

int ring_create(struct io_uring **ring);
void ring_destroy(struct io_uring *ring);

/* As syncdemo_call(). route_interrupt() cancels the operation. */
int ring_call(struct io_uring *ring, int seat, unsigned int command, struct syncdemo_op *op);

#endif /* SYNCDEMO_RING_H */
