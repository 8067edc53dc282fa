/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What is measured: one of our algorithms by some route, or a peer. All are
 * driven through the same pointers, so the harness costs each of them the same.
 */
#ifndef SYNCDEMO_CONTENDER_H
#define SYNCDEMO_CONTENDER_H

#include <libsyncdemo.h>

#include "common/usage.h"

struct contender;
struct histogram;

#define OPS_PER_WRITE 10 /* at a reader-writer lock */

/* Turns of an empty loop, with the object held and between uses. */
struct load {
	unsigned int inside;
	unsigned int outside;
};

/**
 * struct driver - how to use a contender. On an error, each of these fails.
 * @create: makes an object for so many threads
 * @destroy: frees it
 * @join: gives a thread what it passes to the rest; without it, the object
 * @leave: frees that; optional
 * @enter: acquires, or waits at a barrier
 * @exit: releases; NULL for a barrier
 * @enter_shared: acquires for reading; only for a reader-writer lock
 * @exit_shared: releases that
 * @burst: in place of all those, does some operations and says how many
 */
struct driver {
	void *(*create)(const struct contender *contender, unsigned int seats);
	void (*destroy)(void *object);
	void *(*join)(void *object, unsigned int index);
	void (*leave)(void *seat);
	void (*enter)(void *seat);
	void (*exit)(void *seat);
	void (*enter_shared)(void *seat);
	void (*exit_shared)(void *seat);
	u64 (*burst)(void *seat, const struct load *load, struct histogram *waits);
};

struct contender {
	char name[SYNCDEMO_NAME_SIZE];
	const char *summary;
	const char *via; /* "peer" for a peer */
	enum syncdemo_kind kind;
	const struct route *route; /* ours only */
	enum syncdemo_policy policy; /* ours only */
	unsigned int batch; /* ours only: operations in a submission to a ring, or 0 */
	unsigned int min_threads;
	unsigned int max_threads; /* 0 for any number */
	bool needs_device;
	const struct driver *driver;
};

/* Each list ends with an empty name. The last is empty without Concurrency Kit. */
extern const struct contender system_peers[], pthread_peers[], ck_peers[];

#endif /* SYNCDEMO_CONTENDER_H */
