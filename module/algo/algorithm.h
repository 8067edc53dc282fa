/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The one header of an algorithm: its vocabulary and its descriptor.
 */
#ifndef SYNCDEMO_ALGORITHM_H
#define SYNCDEMO_ALGORITHM_H

#include "uapi/syncdemo.h"
#include "vocabulary.h"

/* Each algorithm defines this for itself, out of words and nothing else. */
struct shared;

/**
 * struct setup - what an object is created with
 * @seats: how many participants
 * @value: a semaphore's initial units
 * @max_value: a semaphore's limit, or a channel's capacity
 */
struct setup {
	unsigned int seats;
	unsigned int value;
	unsigned int max_value;
};

/**
 * struct lock_ops - a lock
 * @acquire: the entry protocol; returns 0, or the error of an abandoned wait
 * @release: the exit protocol
 * @withdraw: undoes an abandoned @acquire, or returns true if the seat has got
 *	the lock after all. Without it, an abandoned wait poisons the object.
 */
struct lock_ops {
	int (*acquire)(struct shared *lock, struct seat *seat);
	void (*release)(struct shared *lock, struct seat *seat);
	bool (*withdraw)(struct shared *lock, struct seat *seat);
};

/**
 * struct semaphore_ops - a semaphore
 * @down: takes a unit; returns 0, or the error of an abandoned wait
 * @up: gives a unit; returns false, and changes nothing, at the limit
 * @withdraw: as for a lock
 * @value: the free units, for a state query
 * @max_value: the largest limit that it can have; 0 for %SYNCDEMO_MAX_VALUE
 * @up_many: has the effect of @units ups, in a time that only the number of seats bounds.
 *	Without it, a closing seat gives its units back one by one.
 */
struct semaphore_ops {
	int (*down)(struct shared *sem, struct seat *seat);
	bool (*up)(struct shared *sem, struct seat *seat);
	bool (*withdraw)(struct shared *sem, struct seat *seat);
	unsigned int (*value)(const struct shared *sem);
	unsigned int max_value;
	void (*up_many)(struct shared *sem, struct seat *seat, unsigned int units);
};

/**
 * struct barrier_ops - a barrier
 * @arrive: runs once a round and never waits; returns true for the leader
 * @wait: runs next, and again from its start after each abandoned wait
 *
 * Both are given the round: a counter that is 1 at first, and wraps.
 */
struct barrier_ops {
	bool (*arrive)(struct shared *barrier, struct seat *seat, unsigned int round);
	int (*wait)(struct shared *barrier, struct seat *seat, unsigned int round);
};

/**
 * struct monitor_ops - a monitor's conditions; its &struct lock_ops enter and leave
 * @wait: queues the seat on @condition and leaves the monitor
 * @signal: wakes the first waiter, or @all of them, and returns how many
 * @resume: follows both, and waits until the seat is inside. If it is abandoned
 *	the seat keeps its place, until this runs again or lock.withdraw does.
 * @expire: moves the seat from its condition to the entrance, or returns false if
 *	it is on none
 * @min_rank: of the first waiter, or -ENODATA
 *
 * Only @resume waits.
 */
struct monitor_ops {
	void (*wait)(struct shared *monitor, struct seat *seat, unsigned int condition,
		     unsigned int rank);
	unsigned int (*signal)(struct shared *monitor, struct seat *seat, unsigned int condition,
			       bool all);
	int (*resume)(struct shared *monitor, struct seat *seat);
	bool (*expire)(struct shared *monitor, struct seat *seat);
	int (*min_rank)(struct shared *monitor, struct seat *seat, unsigned int condition);
};

/**
 * struct letter - a message, as a channel's algorithm sees it
 * @peer: whom it is to or from
 * @length: in bytes
 * @words: zero beyond @length
 */
struct letter {
	unsigned int peer;
	unsigned int length;
	unsigned int words[SYNCDEMO_MESSAGE_SIZE / sizeof(unsigned int)];
};

/**
 * struct channel_ops - a channel
 * @send: returns 0, or the error of an abandoned wait
 * @receive: waits for a letter from @peer, or from any for %SYNCDEMO_ANY_SEAT
 * @collect: follows a @receive that has succeeded, and fills in the zeroed @letter
 * @withdraw: undoes an abandoned @send or @receive, or returns true if it took place
 * @kept: the letters that wait for seat @index, for a state query
 * @max_capacity: the most that it can keep for one seat
 */
struct channel_ops {
	int (*send)(struct shared *channel, struct seat *seat, const struct letter *letter);
	int (*receive)(struct shared *channel, struct seat *seat, unsigned int peer);
	void (*collect)(struct shared *channel, struct seat *seat, struct letter *letter);
	bool (*withdraw)(struct shared *channel, struct seat *seat);
	unsigned int (*kept)(struct shared *channel, unsigned int seats, unsigned int index);
	unsigned int max_capacity;
};

/**
 * struct algorithm - the descriptor that ends each algorithm's file
 * @name: what users call it
 * @summary: its idea in one line
 * @kind: which operations are filled in
 * @min_seats: 0 for one
 * @max_seats: 0 for %SYNCDEMO_MAX_SEATS
 * @claims: the properties that it sets out to have, beyond its kind's basic ones
 * @flaws: the properties that it sets out to have and is known to lack
 * @traits: %SYNCDEMO_TRAIT_RECURSIVE, %SYNCDEMO_TRAIT_TIMED or 0
 * @size: of struct shared; set by SHARED or SHARED_PER_SEAT()
 * @size_per_seat: of an element of its flexible array
 * @init: presets the words that do not start at 0; optional
 * @lock: the operations of a lock, of a monitor's entrance, or of a writer
 * @semaphore: those of a semaphore
 * @barrier: those of a barrier
 * @monitor: those of a monitor's conditions
 * @reader: those of a reader-writer lock's reader
 * @channel: those of a channel
 */
struct algorithm {
	const char *name;
	const char *summary;
	enum syncdemo_kind kind;
	unsigned int min_seats;
	unsigned int max_seats;
	unsigned int claims;
	unsigned int flaws;
	unsigned int traits;
	size_t size;
	size_t size_per_seat;
	void (*init)(struct shared *shared, const struct setup *setup);
	struct lock_ops lock;
	union {
		struct semaphore_ops semaphore;
		struct barrier_ops barrier;
		struct monitor_ops monitor;
		struct lock_ops reader;
		struct channel_ops channel;
	};
};

#define SHARED .size = sizeof(struct shared)

/* struct shared ends in the flexible @array, which gets ring_size() elements. */
#define SHARED_PER_SEAT(array) SHARED, .size_per_seat = sizeof(((struct shared *)0)->array[0])

/*
 * The least power of two with room for @seats. A counter taken modulo this
 * keeps its place in the ring when it wraps.
 */
static inline unsigned int ring_size(unsigned int seats)
{
	return seats < 2 ? 1 : 2U << (31 - __builtin_clz(seats - 1));
}

/* The withdrawal of an algorithm whose waiters leave no mark. */
static inline bool nothing_to_withdraw(struct shared *shared, struct seat *seat)
{
	return false;
}

/*
 * Opens the descriptor. In the catalogue @id is the file's name with "_" for
 * "-", which is how the build finds it. A user's file may choose any.
 */
#ifdef SYNCDEMO_EXTERNAL
#define ALGORITHM(id) DEFINE_ALGORITHM(external_algorithm)
#else
#define ALGORITHM(id) DEFINE_ALGORITHM(id##_algorithm)
#endif

#define DEFINE_ALGORITHM(symbol)              \
	extern const struct algorithm symbol; \
	const struct algorithm symbol

#endif /* SYNCDEMO_ALGORITHM_H */
