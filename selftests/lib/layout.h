/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The released numbers and layouts. A change to one fails the build of the
 * 64-bit or the 32-bit test. Lines are added here, and never changed.
 */
#ifndef SELFTESTS_LAYOUT_H
#define SELFTESTS_LAYOUT_H

#include <stddef.h>
#include <syncdemo-gate.h>
#include <syncdemo.h>

#define PIN(name, value) _Static_assert(SYNCDEMO_##name == (value), #name)
#define PIN_SIZE(type, size) _Static_assert(sizeof(struct syncdemo_##type) == (size), #type)
#define PIN_FIELD(type, field, offset, size)                                           \
	_Static_assert(offsetof(struct syncdemo_##type, field) == (offset) &&          \
			       sizeof(((struct syncdemo_##type *)0)->field) == (size), \
		       #type "." #field)

PIN_SIZE(algorithm, 192);
PIN_FIELD(algorithm, index, 0, 4);
PIN_FIELD(algorithm, kind, 4, 4);
PIN_FIELD(algorithm, min_seats, 8, 4);
PIN_FIELD(algorithm, max_seats, 12, 4);
PIN_FIELD(algorithm, claims, 16, 4);
PIN_FIELD(algorithm, flaws, 20, 4);
PIN_FIELD(algorithm, traits, 24, 4);
PIN_FIELD(algorithm, max_value, 28, 4);
PIN_FIELD(algorithm, name, 32, 32);
PIN_FIELD(algorithm, summary, 64, 96);

PIN_SIZE(create, 160);
PIN_FIELD(create, algorithm, 0, 32);
PIN_FIELD(create, label, 32, 64);
PIN_FIELD(create, flags, 96, 4);
PIN_FIELD(create, policy, 100, 4);
PIN_FIELD(create, seats, 104, 4);
PIN_FIELD(create, value, 108, 4);
PIN_FIELD(create, max_value, 112, 4);
PIN_FIELD(create, seed, 116, 4);

PIN_SIZE(join, 32);
PIN_FIELD(join, flags, 0, 4);
PIN_FIELD(join, index, 4, 4);

PIN_SIZE(op, 64);
PIN_FIELD(op, flags, 0, 4);
PIN_FIELD(op, deadline_ns, 8, 8);
PIN_FIELD(op, condition, 16, 4);
PIN_FIELD(op, peer, 16, 4);
PIN_FIELD(op, rank, 20, 4);
PIN_FIELD(op, length, 20, 4);
PIN_FIELD(op, message, 24, 32);

PIN_SIZE(counters, 64);
PIN_FIELD(counters, operations, 0, 8);
PIN_FIELD(counters, waits, 8, 8);
PIN_FIELD(counters, parks, 16, 8);
PIN_FIELD(counters, abandoned, 24, 8);
PIN_FIELD(counters, wait_ns, 32, 8);

PIN_SIZE(seat_state, 128);
PIN_FIELD(seat_state, flags, 0, 4);
PIN_FIELD(seat_state, holds, 4, 4);
PIN_FIELD(seat_state, tid, 8, 4);
PIN_FIELD(seat_state, command, 12, 4);
PIN_FIELD(seat_state, waiting_ns, 16, 8);
PIN_FIELD(seat_state, counters, 64, 64);

PIN_SIZE(state, 256);
PIN_FIELD(state, seat_states, 0, 8);
PIN_FIELD(state, seat_capacity, 8, 4);
PIN_FIELD(state, flags, 12, 4);
PIN_FIELD(state, id, 16, 8);
PIN_FIELD(state, algorithm, 24, 32);
PIN_FIELD(state, label, 56, 64);
PIN_FIELD(state, kind, 120, 4);
PIN_FIELD(state, policy, 124, 4);
PIN_FIELD(state, seats, 128, 4);
PIN_FIELD(state, joined, 132, 4);
PIN_FIELD(state, waiters, 136, 4);
PIN_FIELD(state, holder, 140, 4);
PIN_FIELD(state, value, 144, 4);
PIN_FIELD(state, max_value, 148, 4);
PIN_FIELD(state, seat, 152, 4);
PIN_FIELD(state, counters, 192, 64);

PIN_SIZE(uring_cmd, 16);
PIN_FIELD(uring_cmd, op, 0, 8);

PIN(NAME_SIZE, 0x20);
PIN(LABEL_SIZE, 0x40);
PIN(SUMMARY_SIZE, 0x60);
PIN(MAX_SEATS, 0x400);
PIN(MAX_VALUE, 0x7fffffff);
PIN(MAX_DEPTH, 0xffff);
PIN(CONDITIONS, 0x10);
PIN(MAX_RANK, 0x7fffffff);
PIN(MESSAGE_SIZE, 0x20);
PIN(MAX_CAPACITY, 0x10);
PIN(EXCLUSION, 0x1);
PIN(PROGRESS, 0x2);
PIN(STARVATION_FREEDOM, 0x4);
PIN(FIFO, 0x8);
PIN(CONSERVATION, 0x10);
PIN(NO_EARLY_EXIT, 0x20);
PIN(ONE_LEADER, 0x40);
PIN(INVARIANT, 0x80);
PIN(AGREEMENT, 0x100);
PIN(VALIDITY, 0x200);
PIN(TRAIT_RECURSIVE, 0x1);
PIN(TRAIT_WITHDRAWS, 0x2);
PIN(TRAIT_EXTERNAL, 0x4);
PIN(TRAIT_TIMED, 0x8);
PIN(TRAIT_KERNEL_ONLY, 0x10);
PIN(CREATE_JITTER, 0x1);
PIN(JOIN_INDEX, 0x1);
PIN(JOIN_UNDO, 0x2);
PIN(OP_TRY, 0x1);
PIN(OP_DEADLINE, 0x2);
PIN(ANY_SEAT, 0xffffffff);
PIN(SEAT_JOINED, 0x1);
PIN(SEAT_WAITING, 0x2);
PIN(SEAT_PARKED, 0x4);
PIN(SEAT_UNDO, 0x8);
PIN(STATE_OWNER_DIED, 0x1);
PIN(STATE_POISONED, 0x2);
PIN(STATE_BROKEN, 0x4);
PIN(NO_SEAT, 0xffffffff);
PIN(IOC_TYPE, 0xb9);
PIN(IOC_LIST, 0xc0c0b980);
PIN(IOC_CREATE, 0x40a0b981);
PIN(IOC_JOIN, 0xc020b988);
PIN(IOC_STATE, 0xc100b989);
PIN(IOC_ACQUIRE, 0x4040b990);
PIN(IOC_RELEASE, 0x4040b991);
PIN(IOC_DOWN, 0x4040b992);
PIN(IOC_UP, 0x4040b993);
PIN(IOC_ARRIVE, 0x4040b994);
PIN(LEADER, 0x1);
PIN(IOC_ACQUIRE_READ, 0x4040b995);
PIN(IOC_WAIT, 0x4040b996);
PIN(IOC_SIGNAL, 0x4040b997);
PIN(IOC_SIGNAL_ALL, 0x4040b998);
PIN(IOC_EMPTY, 0x4040b999);
PIN(IOC_MIN_RANK, 0x4040b99a);
PIN(IOC_SEND, 0x4040b99b);
PIN(IOC_RECEIVE, 0xc040b99c);
PIN(KIND_LOCK, 0x1);
PIN(KIND_SEMAPHORE, 0x2);
PIN(KIND_BARRIER, 0x3);
PIN(KIND_MONITOR, 0x4);
PIN(KIND_RWLOCK, 0x5);
PIN(KIND_CHANNEL, 0x6);
PIN(WAIT_ADAPTIVE, 0);
PIN(WAIT_SPIN, 0x1);
PIN(WAIT_PARK, 0x2);
PIN(TRAIT_PRIVILEGED, 0x20);
PIN(TRAIT_ONE_CPU, 0x40);
PIN(IOC_LOOP, 0xc060b98a);
PIN(LOOP_WATCH, 0x1);
PIN(LOOP_VARY, 0x2);
PIN(MAX_TURNS, 65536);
PIN(MAX_SPINS, 10000);

PIN_SIZE(loop, 96);
PIN_FIELD(loop, flags, 0, 4);
PIN_FIELD(loop, turns, 4, 4);
PIN_FIELD(loop, inside, 8, 4);
PIN_FIELD(loop, outside, 12, 4);
PIN_FIELD(loop, seed, 16, 4);
PIN_FIELD(loop, write_every, 20, 4);
PIN_FIELD(loop, wait_ns, 24, 8);
PIN_FIELD(loop, done, 32, 4);
PIN_FIELD(loop, leads, 36, 4);
PIN_FIELD(loop, faults, 40, 4);
PIN_FIELD(loop, handovers, 44, 4);
PIN_FIELD(loop, updates, 48, 4);
PIN_FIELD(loop, count, 56, 8);

PIN(CREATE_MAPPED, 0x2);
PIN(JOIN_ROBUST, 0x4);
PIN(NAMED_CREATE, 0x1);
PIN(STATE_NAMED, 0x8);
PIN(STATE_MAPPED, 0x10);
PIN(IOC_OPEN_NAMED, 0xc100b982);
PIN(IOC_ATTACH, 0xb98b);

PIN_SIZE(named, 256);
PIN_FIELD(named, name, 0, 64);
PIN_FIELD(named, flags, 64, 4);
PIN_FIELD(named, created, 68, 4);
PIN_FIELD(named, create, 96, 160);

PIN_SIZE(gate, 8);
PIN_FIELD(gate, word, 0, 4);
PIN_FIELD(gate, queued, 4, 4);

#endif /* SELFTESTS_LAYOUT_H */
