// SPDX-License-Identifier: GPL-2.0
/*
 * A right reader-writer lock, in which fetch_inc() must leave the writer's bit alone.
 *
 * check: 0 readers overlap +yes
 */
#include "algorithm.h"

#define WRITER 0x80000000U

struct shared {
	word state;
};

static int write_take(struct shared *l, struct seat *seat)
{
	return await(seat, compare_and_swap(&l->state, 0, WRITER));
}

static void write_give(struct shared *l, struct seat *seat)
{
	fetch_add(&l->state, -WRITER);
}

static void read_give(struct shared *l, struct seat *seat)
{
	fetch_add(&l->state, -1);
}

static int read_take(struct shared *l, struct seat *seat)
{
	int err = 0;

	while (!err && fetch_inc(&l->state) & WRITER) {
		read_give(l, seat);
		err = await(seat, !(load(&l->state) & WRITER)) ?: retry(seat);
	}
	return err;
}

ALGORITHM(own) = {
	.name = "counted-readers",
	.kind = SYNCDEMO_KIND_RWLOCK,
	SHARED,
	.lock.acquire = write_take,
	.lock.release = write_give,
	.reader.acquire = read_take,
	.reader.release = read_give,
};
