/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The ways to reach an object, behind "--via". All speak the structures and
 * negative errno values of the ABI, so a workload is written once.
 */
#ifndef SYNCDEMO_ROUTE_H
#define SYNCDEMO_ROUTE_H

#include <pthread.h>
#include <stdbool.h>

#include <libsyncdemo.h>

/* An object or a seat. A route uses whichever fields it needs. */
struct handle {
	int fd;
	bool gated; /* a mapped lock, or a seat of one */
	void *data;
};

/**
 * struct route - one way to reach objects
 * @name: what "--via" takes
 * @open: call it once, first; its error says why the route cannot be used
 * @list: as syncdemo_list()
 * @create: as syncdemo_create()
 * @destroy: closes an object, after all its seats
 * @join: as syncdemo_join(), but @request may not be NULL
 * @leave: closes a seat that is in no operation
 * @call: as syncdemo_call(), but the caller sees to it that a seat has one at a time
 * @query: as syncdemo_query(), on an object
 */
struct route {
	const char *name;
	int (*open)(void);
	int (*list)(unsigned int index, struct syncdemo_algorithm *entry);
	int (*create)(const struct syncdemo_create *request, struct handle *object);
	void (*destroy)(struct handle *object);
	int (*join)(const struct handle *object, struct syncdemo_join *request,
		    struct handle *seat);
	void (*leave)(struct handle *seat);
	int (*call)(const struct handle *seat, unsigned int command, struct syncdemo_op *op);
	int (*query)(const struct handle *object, struct syncdemo_state *state,
		     struct syncdemo_seat_state *seats, unsigned int capacity);
};

extern const struct route ioctl_route, uring_route, user_route;

/*
 * Ends @thread's wait with -EINTR, on any route. One that comes just before the
 * wait may be missed, as any signal may, so repeat it until it has its effect.
 */
void route_interrupt(pthread_t thread);

#endif /* SYNCDEMO_ROUTE_H */
