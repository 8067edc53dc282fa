/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Objects, and the rules of ownership, abandonment and death that hold
 * whatever the algorithm. The kernel, a process and the checker all run this.
 *
 * The rules ask two things of an environment beyond the vocabulary:
 * env_announce() has waiters look at rules_must_stop() again, and env_dying()
 * says that the caller will never see its result.
 */
#ifndef SYNCDEMO_OBJECT_H
#define SYNCDEMO_OBJECT_H

#include "algo/algorithm.h"

#define ALL_ZERO(array) (!memchr_inv(array, 0, sizeof(array)))

/*
 * What the rules remember about one seat. Only that seat's operation writes it;
 * a state query, and the rivals at a broken barrier or channel, read it.
 */
struct seat_record {
	unsigned int holds; /* a lock's depth, or a semaphore's units */
	unsigned int round; /* the last barrier round that it arrived at */
	unsigned int suspended; /* the command that it has yet to return into a monitor from */
	int outcome; /* what that command will return */
	unsigned int peer; /* whom its running send or receive depends on */
	bool reading; /* what it holds is a read lock */
	bool in_round; /* it has not yet seen the end of that round */
	bool leads; /* it is the leader of that round */
	bool undo; /* it joined with SYNCDEMO_JOIN_UNDO */
	bool robust; /* and with SYNCDEMO_JOIN_ROBUST */
	bool gone; /* it has left a barrier or a channel */
};

struct object {
	const struct algorithm *algorithm;
	const struct kind *kind;
	struct setup setup;
	struct shared *shared;
	struct ruled_seat *seats; /* setup.seats of them */
	unsigned int deaths; /* of a semaphore's robust seats, not yet told; under the guard */
	bool owner_died; /* guarded by the lock that the object is */
	bool poisoned; /* never cleared */
	bool broken; /* never cleared */
};

/* A seat as the rules have it, with what the algorithm need not see. */
struct ruled_seat {
	struct seat seat;
	struct object *object;
	struct seat_record record;
};

/* The fields of &struct syncdemo_op that an operation may use, beyond the deadline. */
#define TAKES_CONDITION (1U << 0)
#define TAKES_RANK (1U << 1)
#define TAKES_LETTER (1U << 2) /* peer, length and message */

/**
 * struct operation - one thing that a seat can be asked to do
 * @command: its ioctl number
 * @waits: whether it takes a try flag or a deadline
 * @takes: TAKES_* bits
 * @run: gives the result, or a negative error. Its op may be NULL if @takes is 0.
 */
struct operation {
	unsigned int command;
	bool waits;
	unsigned int takes;
	int (*run)(struct ruled_seat *ruled, struct syncdemo_op *op);
};

/**
 * struct kind - the rules of one kind of object
 * @name: as users see it
 * @properties: those that every algorithm of the kind sets out to have
 * @operations: ends with an empty entry
 * @enter: the command that begins a turn, or 0 if the kind has no turns
 * @exit: the one that ends it, or 0
 * @admits_one: of the seats that wait for one event, just one can go on
 * @defect: says which operation a descriptor lacks, or gives NULL
 * @configure: completes the setup from a request, and zeroes there each field
 *	that it has accepted; optional
 * @describe: adds what the kind knows to a catalogue entry
 * @query: adds what the kind knows to a state query
 * @leave: gives up all that a closing seat has
 * @broken_wait: for a waiter at a broken object, an error to stop with, or 0
 */
struct kind {
	const char *name;
	unsigned int properties;
	const struct operation *operations;
	unsigned int enter;
	unsigned int exit;
	bool admits_one;
	const char *(*defect)(const struct algorithm *algorithm);
	int (*configure)(const struct algorithm *algorithm, struct syncdemo_create *request,
			 struct setup *setup);
	void (*describe)(const struct algorithm *algorithm, struct syncdemo_algorithm *entry);
	void (*query)(const struct object *object, struct syncdemo_state *state);
	void (*leave)(struct ruled_seat *ruled);
	int (*broken_wait)(const struct ruled_seat *ruled);
};

extern const struct kind lock_kind, semaphore_kind, barrier_kind;
extern const struct kind monitor_kind, rwlock_kind, channel_kind;
extern const struct algorithm external_algorithm; /* only where a user has given one */

/* catalogue.c. A user's algorithm, if there is one, comes first and wins its name. */
const struct algorithm *catalogue_at(unsigned int index);
const struct algorithm *catalogue_find(const char *name);
void catalogue_set_external(const struct algorithm *algorithm);
int catalogue_list(struct syncdemo_algorithm *entry);
const struct kind *kind_by_number(unsigned int kind);
const char *algorithm_defect(const struct algorithm *algorithm);
void algorithm_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry);

/* object.c. The environment supplies zeroed memory, aligned to a cache line. */
int object_configure(struct object *object, const struct algorithm *algorithm,
		     const struct syncdemo_create *request);
size_t object_shared_size(const struct object *object);
void object_init(struct object *object, struct shared *shared, struct ruled_seat *seats);
const struct operation *object_operation(const struct object *object, unsigned int command);
bool operation_accepts(const struct operation *operation, const struct syncdemo_op *op);
int rules_join(struct ruled_seat *ruled, bool undo);
void rules_settle_in(struct ruled_seat *ruled);
void rules_leave(struct ruled_seat *ruled);
int rules_withdraw(struct ruled_seat *ruled, bool (*withdraw)(struct shared *, struct seat *),
		   int err);

/* What every wait polls: the error that the rules end it with, or 0 to go on. */
static inline int rules_must_stop(const struct ruled_seat *ruled)
{
	const struct object *object = ruled->object;

	if (READ_ONCE(object->poisoned))
		return -ENOTRECOVERABLE;
	return READ_ONCE(object->broken) ? object->kind->broken_wait(ruled) : 0;
}

static inline int rules_run(struct ruled_seat *ruled, const struct operation *operation,
			    struct syncdemo_op *op)
{
	if (READ_ONCE(ruled->object->poisoned))
		return -ENOTRECOVERABLE;
	return operation->run(ruled, op);
}

#endif /* SYNCDEMO_OBJECT_H */
