/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The ABI of /dev/syncdemo.
 *
 * The device creates objects, an object hands out seats, and a seat is one
 * participant: operations go to it, and closing it gives up all that it has.
 *
 * Every structure has one layout for 32-bit and 64-bit callers. Inputs that a
 * call does not use, and all reserved fields, must be zero.
 */
#ifndef _UAPI_SYNCDEMO_H
#define _UAPI_SYNCDEMO_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define SYNCDEMO_DEVICE "/dev/syncdemo"

/* Sizes of strings, with the terminating NUL. */
#define SYNCDEMO_NAME_SIZE 32
#define SYNCDEMO_LABEL_SIZE 64
#define SYNCDEMO_SUMMARY_SIZE 96

#define SYNCDEMO_MAX_SEATS 1024
#define SYNCDEMO_MAX_VALUE 0x7fffffff /* of a semaphore */
#define SYNCDEMO_MAX_DEPTH 0xffff /* of a recursive lock */
#define SYNCDEMO_CONDITIONS 16 /* of every monitor */
#define SYNCDEMO_MAX_RANK 0x7fffffff /* of a wait on a condition */
#define SYNCDEMO_MESSAGE_SIZE 32 /* bytes at most */
#define SYNCDEMO_MAX_CAPACITY 16 /* messages that a channel keeps for one seat */

/**
 * enum syncdemo_kind - what an object is, and so which operations it has
 * @SYNCDEMO_KIND_LOCK: acquire and release
 * @SYNCDEMO_KIND_SEMAPHORE: down and up
 * @SYNCDEMO_KIND_BARRIER: arrive
 * @SYNCDEMO_KIND_MONITOR: acquire and release, and the operations on conditions
 * @SYNCDEMO_KIND_RWLOCK: acquire to write, acquire to read, and release
 * @SYNCDEMO_KIND_CHANNEL: send and receive
 */
enum syncdemo_kind {
	SYNCDEMO_KIND_LOCK = 1,
	SYNCDEMO_KIND_SEMAPHORE = 2,
	SYNCDEMO_KIND_BARRIER = 3,
	SYNCDEMO_KIND_MONITOR = 4,
	SYNCDEMO_KIND_RWLOCK = 5,
	SYNCDEMO_KIND_CHANNEL = 6,
};

/**
 * enum syncdemo_policy - how an object's seats wait
 * @SYNCDEMO_WAIT_ADAPTIVE: spin for as long as that tends to pay, then sleep
 * @SYNCDEMO_WAIT_SPIN: never sleep
 * @SYNCDEMO_WAIT_PARK: sleep at once
 */
enum syncdemo_policy {
	SYNCDEMO_WAIT_ADAPTIVE = 0,
	SYNCDEMO_WAIT_SPIN = 1,
	SYNCDEMO_WAIT_PARK = 2,
};

/* Properties, as bits of &syncdemo_algorithm.claims and .flaws. */
#define SYNCDEMO_EXCLUSION (1U << 0)
#define SYNCDEMO_PROGRESS (1U << 1)
#define SYNCDEMO_STARVATION_FREEDOM (1U << 2)
#define SYNCDEMO_FIFO (1U << 3)
#define SYNCDEMO_CONSERVATION (1U << 4)
#define SYNCDEMO_NO_EARLY_EXIT (1U << 5)
#define SYNCDEMO_ONE_LEADER (1U << 6)
/* These three are claimed by programs over objects, not by algorithms. */
#define SYNCDEMO_INVARIANT (1U << 7)
#define SYNCDEMO_AGREEMENT (1U << 8)
#define SYNCDEMO_VALIDITY (1U << 9)

/* Bits of &syncdemo_algorithm.traits. */
#define SYNCDEMO_TRAIT_RECURSIVE (1U << 0) /* the holder may acquire again */
#define SYNCDEMO_TRAIT_WITHDRAWS (1U << 1) /* survives an abandoned wait */
#define SYNCDEMO_TRAIT_EXTERNAL (1U << 2) /* a user's file, built in */
#define SYNCDEMO_TRAIT_TIMED (1U << 3) /* right only while its delays outlast a rival's step */
#define SYNCDEMO_TRAIT_KERNEL_ONLY (1U << 4) /* only SYNCDEMO_IOC_LOOP can use it */
#define SYNCDEMO_TRAIT_PRIVILEGED (1U << 5) /* stops preemption, and so takes CAP_SYS_ADMIN */
#define SYNCDEMO_TRAIT_ONE_CPU (1U << 6) /* right only while all its threads share a CPU */

/**
 * struct syncdemo_algorithm - one entry of the catalogue
 * @index: in: which entry, from 0; ENOENT past the last
 * @kind: an &enum syncdemo_kind
 * @min_seats: the fewest seats that an object may have
 * @max_seats: the most
 * @claims: the properties that it sets out to have
 * @flaws: those of @claims that it is known to lack; 0 for a correct entry
 * @traits: SYNCDEMO_TRAIT_* bits
 * @max_value: the most units that a semaphore can count; a channel's largest capacity
 * @name: what &syncdemo_create.algorithm takes
 * @summary: its idea in one line
 * @reserved: zero
 */
struct syncdemo_algorithm {
	__u32 index;
	__u32 kind;
	__u32 min_seats;
	__u32 max_seats;
	__u32 claims;
	__u32 flaws;
	__u32 traits;
	__u32 max_value;
	char name[SYNCDEMO_NAME_SIZE];
	char summary[SYNCDEMO_SUMMARY_SIZE];
	__u32 reserved[8];
};

/* Delay threads at random between shared accesses, to widen races. */
#define SYNCDEMO_CREATE_JITTER (1U << 0)
/*
 * Put a gate in front of a lock: one word, through which a free lock is taken and
 * released with no system call. mmap() the object's descriptor to reach it, with
 * MAP_SHARED, at offset 0 and for at most a page; syncdemo-gate.h has the protocol.
 * EOPNOTSUPP unless the algorithm is a lock that withdraws and is not recursive.
 */
#define SYNCDEMO_CREATE_MAPPED (1U << 1)

/**
 * struct syncdemo_create - what object to make
 * @algorithm: a name from the catalogue, NUL-terminated
 * @label: free text for traces and listings, NUL-terminated; may be empty
 * @flags: SYNCDEMO_CREATE_* bits
 * @policy: an &enum syncdemo_policy
 * @seats: how many participants; a barrier waits for all of them
 * @value: a semaphore's initial units
 * @max_value: a semaphore's limit, or a channel's capacity; 0 for the algorithm's own
 * @seed: for %SYNCDEMO_CREATE_JITTER
 * @reserved: zero
 */
struct syncdemo_create {
	char algorithm[SYNCDEMO_NAME_SIZE];
	char label[SYNCDEMO_LABEL_SIZE];
	__u32 flags;
	__u32 policy;
	__u32 seats;
	__u32 value;
	__u32 max_value;
	__u32 seed;
	__u32 reserved[10];
};

/* If no object has the name, make one from &syncdemo_named.create. */
#define SYNCDEMO_NAMED_CREATE (1U << 0)

/**
 * struct syncdemo_named - which object to open by name
 * @name: 1 to 63 bytes of any value, and a NUL; ENAMETOOLONG without the NUL
 * @flags: SYNCDEMO_NAMED_* bits
 * @created: out: 1 if this call made the object, and otherwise 0
 * @reserved: zero
 * @create: in: with %SYNCDEMO_NAMED_CREATE what the object must be, with an empty
 *	label; without it, zero. Out, on success and on EEXIST: what the object was
 *	created with, with its true @create.max_value and an empty label.
 *
 * A name belongs to the caller's effective user in the caller's IPC namespace, and
 * lasts as long as its object: until the last descriptor, seat and mapping has gone.
 * A barrier gives its name up once a seat has closed, since nobody can join it then.
 * The name is also the object's label, which is how listings and traces show it.
 *
 * EEXIST: the object differs from @create in some field. ENOENT: the algorithm is
 * unknown, or without %SYNCDEMO_NAMED_CREATE no object has the name.
 */
struct syncdemo_named {
	char name[SYNCDEMO_LABEL_SIZE];
	__u32 flags;
	__u32 created;
	__u32 reserved[6];
	struct syncdemo_create create;
};

/* Take the seat that &syncdemo_join.index names, not the lowest free one. */
#define SYNCDEMO_JOIN_INDEX (1U << 0)
/* When the seat closes, give back the semaphore units that it still has. */
#define SYNCDEMO_JOIN_UNDO (1U << 1)
/*
 * With SYNCDEMO_JOIN_UNDO: closing with units is a death, as at a lock. Each death
 * is told to one later DOWN of a robust seat, as EOWNERDEAD with the unit taken.
 */
#define SYNCDEMO_JOIN_ROBUST (1U << 2)

/**
 * struct syncdemo_join - which seat to take
 * @flags: SYNCDEMO_JOIN_* bits
 * @index: in: with %SYNCDEMO_JOIN_INDEX, the seat to take; out: the one taken
 * @reserved: zero
 */
struct syncdemo_join {
	__u32 flags;
	__u32 index;
	__u32 reserved[6];
};

/* Fail with EAGAIN rather than wait. */
#define SYNCDEMO_OP_TRY (1U << 0)
/* Fail with ETIMEDOUT rather than wait past &syncdemo_op.deadline_ns. */
#define SYNCDEMO_OP_DEADLINE (1U << 1)

/**
 * struct syncdemo_op - the arguments of an operation on a seat
 * @flags: at most one SYNCDEMO_OP_* bit, and none if the operation never waits
 * @reserved0: zero
 * @deadline_ns: absolute CLOCK_MONOTONIC time in the caller's time namespace
 * @condition: which of a monitor's conditions, below %SYNCDEMO_CONDITIONS
 * @peer: the seat to send to or receive from. RECEIVE also takes
 *	%SYNCDEMO_ANY_SEAT, and writes the sender here.
 * @rank: for WAIT: lower ranks are signalled first, and equal ones in order
 * @length: of @message; RECEIVE writes it
 * @message: what SEND sends; RECEIVE writes it, with zeros after @length
 * @reserved: zero
 *
 * A null pointer stands for a structure of zeros.
 */
struct syncdemo_op {
	__u32 flags;
	__u32 reserved0;
	__aligned_u64 deadline_ns;
	union {
		__u32 condition;
		__u32 peer;
	};
	union {
		__u32 rank;
		__u32 length;
	};
	__u8 message[SYNCDEMO_MESSAGE_SIZE];
	__u32 reserved[2];
};

#define SYNCDEMO_ANY_SEAT 0xffffffffU

/* Count who is inside, or who has arrived. Benchmarks leave this out. */
#define SYNCDEMO_LOOP_WATCH (1U << 0)
/* Draw each stay from &syncdemo_loop.seed, with the given spins as its limit. */
#define SYNCDEMO_LOOP_VARY (1U << 1)

#define SYNCDEMO_MAX_TURNS 65536 /* of one loop */
#define SYNCDEMO_MAX_SPINS 10000 /* of one stay */

/**
 * struct syncdemo_loop - turns at an object, with no system call between them
 * @flags: SYNCDEMO_LOOP_* bits
 * @turns: how many to take, from 1 to %SYNCDEMO_MAX_TURNS
 * @inside: spins of an empty loop with the object held
 * @outside: spins after each turn
 * @seed: for %SYNCDEMO_LOOP_VARY
 * @write_every: at a reader-writer lock, every so many turns write; 0 for none
 * @wait_ns: out: how long the last turn took to get in, if it was reached
 * @done: out: the turns that were completed
 * @leads: out: the rounds of a barrier that this seat led
 * @faults: out: 1 if a turn found too many inside, or left a barrier early. That
 *	ends the loop. This and the next three need %SYNCDEMO_LOOP_WATCH.
 * @handovers: out: turns that followed one of another seat
 * @updates: out: turns that had the object to themselves, and added 1 to @count
 * @reserved0: zero
 * @count: out: a plain counter of the object's, which nothing else guards
 * @reserved: zero
 *
 * A turn is an acquire and a release, a down and an up, or an arrival. Watching
 * assumes that all the object's operations come from loops that watch.
 */
struct syncdemo_loop {
	__u32 flags;
	__u32 turns;
	__u32 inside;
	__u32 outside;
	__u32 seed;
	__u32 write_every;
	__aligned_u64 wait_ns;
	__u32 done;
	__u32 leads;
	__u32 faults;
	__u32 handovers;
	__u32 updates;
	__u32 reserved0;
	__aligned_u64 count;
	__u32 reserved[8];
};

/* Bits of &syncdemo_seat_state.flags. */
#define SYNCDEMO_SEAT_JOINED (1U << 0)
#define SYNCDEMO_SEAT_WAITING (1U << 1) /* past the doorway, and kept there */
#define SYNCDEMO_SEAT_PARKED (1U << 2) /* asleep, not spinning */
#define SYNCDEMO_SEAT_UNDO (1U << 3)

/**
 * struct syncdemo_counters - what has happened since an object was made
 * @operations: operations that have ended, whatever their result
 * @waits: operations that had to wait, counted as the wait begins
 * @parks: times that a waiter went to sleep
 * @abandoned: waits given up: a try, a deadline or a signal
 * @wait_ns: time spent in waits that have ended
 * @reserved: zero
 *
 * What passes the gate of a mapped lock with no system call is not counted.
 */
struct syncdemo_counters {
	__aligned_u64 operations;
	__aligned_u64 waits;
	__aligned_u64 parks;
	__aligned_u64 abandoned;
	__aligned_u64 wait_ns;
	__aligned_u64 reserved[3];
};

/**
 * struct syncdemo_seat_state - one seat, as the state query saw it
 * @flags: SYNCDEMO_SEAT_* bits
 * @holds: how deeply it holds a lock, monitor or reader-writer lock; a semaphore's
 *	downs less its ups, or 0
 * @tid: the thread that used it last, in the caller's PID namespace, or 0. Passing
 *	a gate is no use that the module sees; joining and ATTACH are.
 * @command: the ioctl number of the operation that is waiting, or 0
 * @waiting_ns: how long that operation has waited
 * @reserved: zero
 * @counters: this seat's share, with that of its earlier owners
 */
struct syncdemo_seat_state {
	__u32 flags;
	__u32 holds;
	__u32 tid;
	__u32 command;
	__aligned_u64 waiting_ns;
	__u32 reserved[10];
	struct syncdemo_counters counters;
};

/* Bits of &syncdemo_state.flags. */
#define SYNCDEMO_STATE_OWNER_DIED (1U << 0) /* the next holder gets EOWNERDEAD */
#define SYNCDEMO_STATE_POISONED (1U << 1) /* everything gives ENOTRECOVERABLE */
#define SYNCDEMO_STATE_BROKEN (1U << 2) /* a barrier or channel has lost a seat */
#define SYNCDEMO_STATE_NAMED (1U << 3) /* its label is a name that opens it */
#define SYNCDEMO_STATE_MAPPED (1U << 4) /* a lock with a gate, which says who holds it */

#define SYNCDEMO_NO_SEAT 0xffffffffU

/**
 * struct syncdemo_state - an object, as the state query saw it
 * @seat_states: in: address of an array of &struct syncdemo_seat_state, or 0
 * @seat_capacity: in: its length; entry i is filled in for each seat i that fits
 * @flags: SYNCDEMO_STATE_* bits
 * @id: names the object in traces and fdinfo; unique while the module is loaded
 * @algorithm: as it was created
 * @label: as it was created
 * @kind: an &enum syncdemo_kind
 * @policy: an &enum syncdemo_policy
 * @seats: how many seats it has
 * @joined: how many are taken
 * @waiters: how many are waiting
 * @holder: the seat that holds a lock or monitor, or writes, or %SYNCDEMO_NO_SEAT
 * @value: a semaphore's free units; the seats that have arrived at a barrier; the
 *	readers of a reader-writer lock; the messages that a channel keeps
 * @max_value: a semaphore's limit; a channel's capacity
 * @seat: the seat that was asked, or %SYNCDEMO_NO_SEAT if the object was
 * @reserved: zero
 * @counters: the sum over all seats
 *
 * The query stops nobody, so the fields of a busy object may be from slightly
 * different moments.
 */
struct syncdemo_state {
	__aligned_u64 seat_states;
	__u32 seat_capacity;
	__u32 flags;
	__aligned_u64 id;
	char algorithm[SYNCDEMO_NAME_SIZE];
	char label[SYNCDEMO_LABEL_SIZE];
	__u32 kind;
	__u32 policy;
	__u32 seats;
	__u32 joined;
	__u32 waiters;
	__u32 holder;
	__u32 value;
	__u32 max_value;
	__u32 seat;
	__u32 reserved[9];
	struct syncdemo_counters counters;
};

#define SYNCDEMO_IOC_TYPE 0xB9

/* On the device. CREATE and OPEN_NAMED return the object's descriptor. */
#define SYNCDEMO_IOC_LIST _IOWR(SYNCDEMO_IOC_TYPE, 0x80, struct syncdemo_algorithm)
#define SYNCDEMO_IOC_CREATE _IOW(SYNCDEMO_IOC_TYPE, 0x81, struct syncdemo_create)
#define SYNCDEMO_IOC_OPEN_NAMED _IOWR(SYNCDEMO_IOC_TYPE, 0x82, struct syncdemo_named)

/* On an object. JOIN returns the seat's descriptor; a seat takes STATE too. */
#define SYNCDEMO_IOC_JOIN _IOWR(SYNCDEMO_IOC_TYPE, 0x88, struct syncdemo_join)
#define SYNCDEMO_IOC_STATE _IOWR(SYNCDEMO_IOC_TYPE, 0x89, struct syncdemo_state)

/*
 * On any seat but a channel's. If an operation of a turn fails, the loop fills in its
 * outputs and ends with that error. So after EOWNERDEAD the seat holds the object.
 */
#define SYNCDEMO_IOC_LOOP _IOWR(SYNCDEMO_IOC_TYPE, 0x8a, struct syncdemo_loop)

/*
 * On a mapped lock's seat, with an argument of 0. Returns the number that stands for
 * the seat in the gate, and has state queries show the calling thread as its user.
 */
#define SYNCDEMO_IOC_ATTACH _IO(SYNCDEMO_IOC_TYPE, 0x8b)

/* On a seat. ARRIVE returns SYNCDEMO_LEADER to one seat a round, and 0 to the rest. */
#define SYNCDEMO_IOC_ACQUIRE _IOW(SYNCDEMO_IOC_TYPE, 0x90, struct syncdemo_op)
#define SYNCDEMO_IOC_RELEASE _IOW(SYNCDEMO_IOC_TYPE, 0x91, struct syncdemo_op)
#define SYNCDEMO_IOC_DOWN _IOW(SYNCDEMO_IOC_TYPE, 0x92, struct syncdemo_op)
#define SYNCDEMO_IOC_UP _IOW(SYNCDEMO_IOC_TYPE, 0x93, struct syncdemo_op)
#define SYNCDEMO_IOC_ARRIVE _IOW(SYNCDEMO_IOC_TYPE, 0x94, struct syncdemo_op)

#define SYNCDEMO_LEADER 1

/* On a reader-writer lock's seat. ACQUIRE is for writing, and RELEASE ends either. */
#define SYNCDEMO_IOC_ACQUIRE_READ _IOW(SYNCDEMO_IOC_TYPE, 0x95, struct syncdemo_op)

/*
 * On a monitor's seat, between ACQUIRE and RELEASE. The signals return how many
 * they woke, EMPTY returns 1 or 0, and MIN_RANK the rank or ENODATA.
 */
#define SYNCDEMO_IOC_WAIT _IOW(SYNCDEMO_IOC_TYPE, 0x96, struct syncdemo_op)
#define SYNCDEMO_IOC_SIGNAL _IOW(SYNCDEMO_IOC_TYPE, 0x97, struct syncdemo_op)
#define SYNCDEMO_IOC_SIGNAL_ALL _IOW(SYNCDEMO_IOC_TYPE, 0x98, struct syncdemo_op)
#define SYNCDEMO_IOC_EMPTY _IOW(SYNCDEMO_IOC_TYPE, 0x99, struct syncdemo_op)
#define SYNCDEMO_IOC_MIN_RANK _IOW(SYNCDEMO_IOC_TYPE, 0x9a, struct syncdemo_op)

/* On a channel's seat. */
#define SYNCDEMO_IOC_SEND _IOW(SYNCDEMO_IOC_TYPE, 0x9b, struct syncdemo_op)
#define SYNCDEMO_IOC_RECEIVE _IOWR(SYNCDEMO_IOC_TYPE, 0x9c, struct syncdemo_op)

/**
 * struct syncdemo_uring_cmd - the command area of an IORING_OP_URING_CMD entry
 * @op: address of a &struct syncdemo_op that lasts until the completion, or 0
 * @reserved: zero
 *
 * The entry's fd is a seat, and its cmd_op the operation's ioctl number.
 */
struct syncdemo_uring_cmd {
	__aligned_u64 op;
	__aligned_u64 reserved;
};

/* As cmd_op: the operation with no arguments. The command area is not read. */
#define SYNCDEMO_URING_BARE(command) _IO(SYNCDEMO_IOC_TYPE, _IOC_NR(command))

#endif /* _UAPI_SYNCDEMO_H */
