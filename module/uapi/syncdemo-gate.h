/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The gate of a mapped lock: one word in front of a queue, as in Linux's qspinlock
 * and Dice and Kogan's Fissile locks. The library, the module and the checker all
 * run this file.
 *
 *	 31            16   15   14            0
 *	|     claims     | died |    holder     |	holder: a seat's index + 1, or 0
 *
 *	                enter, pass                    close
 *	  free (0,0,0) -------------> held (0,0,s) -----------> orphaned (0,1,0)
 *	        |  ^   <-------------      |  ^    <-----------        |  ^
 *	        |  |   exit, release       |  |        pass            |  |
 *	  claim |  | give up         claim |  | give up          claim |  | give up
 *	        v  |       take            v  |        close           v  |
 *	  kept (n,0,0) -------------> owed (n,0,s) -----------> kept (n,1,0)
 *	               <-------------              <-----------
 *	                  release                      take
 *
 * A process only enters and exits, each by one compare-and-swap, which a kill cannot
 * split. If that fails it calls the module, where seats queue on the lock's algorithm.
 * Newcomers may pass the queue until a seat in it claims the gate. From then on their
 * swaps fail, the holder's fails too and so brings it in to ring the bell, and only the
 * head of the queue can take the gate. Taking spends its claim: the last leaves "held".
 *
 * Only "free" and "held" are ABI. A process can write anything here, so the module
 * never loops on the word without a way out, and never trusts it as an index.
 */
#ifndef _UAPI_SYNCDEMO_GATE_H
#define _UAPI_SYNCDEMO_GATE_H

#include <linux/types.h>

#define SYNCDEMO_GATE_HOLDER 0x7fffU
#define SYNCDEMO_GATE_DIED 0x8000U
#define SYNCDEMO_GATE_CLAIM 0x10000U

/**
 * struct syncdemo_gate - the start of a mapped lock's page; the rest is unused
 * @word: as drawn above
 */
struct syncdemo_gate {
	__u32 word;
};

#ifdef __KERNEL__
#define __syncdemo_load(gate) READ_ONCE((gate)->word)
#define __syncdemo_add(gate, delta) ((__u32)atomic_fetch_add(delta, (atomic_t *)&(gate)->word))
#define __syncdemo_swap_acquire(gate, old, to) try_cmpxchg_acquire(&(gate)->word, old, to)
#define __syncdemo_swap_release(gate, old, to) try_cmpxchg_release(&(gate)->word, old, to)
#else
#define __syncdemo_load(gate) __atomic_load_n(&(gate)->word, __ATOMIC_RELAXED)
#define __syncdemo_add(gate, delta) __atomic_fetch_add(&(gate)->word, delta, __ATOMIC_ACQ_REL)
#define __syncdemo_swap_acquire(gate, old, to) \
	__atomic_compare_exchange_n(&(gate)->word, old, to, 0, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED)
#define __syncdemo_swap_release(gate, old, to) \
	__atomic_compare_exchange_n(&(gate)->word, old, to, 0, __ATOMIC_RELEASE, __ATOMIC_RELAXED)
#endif

/* free -> held. If this gives 0, call SYNCDEMO_IOC_ACQUIRE. */
static __always_inline int syncdemo_gate_enter(struct syncdemo_gate *gate, __u32 number)
{
	__u32 nobody = 0;

	return __syncdemo_swap_acquire(gate, &nobody, number);
}

/* held -> free. If this gives 0, call SYNCDEMO_IOC_RELEASE. */
static __always_inline int syncdemo_gate_exit(struct syncdemo_gate *gate, __u32 number)
{
	return __syncdemo_swap_release(gate, &number, 0);
}

#ifdef SYNCDEMO_GATE_KEEPER
/*
 * The module's side, which is no interface. Whoever defines SYNCDEMO_GATE_KEEPER
 * supplies the queue and the waiting. Those that wait give an error if they give up.
 */
struct seat;

static int queue_enter(struct seat *seat); /* waits to be the head */
static void queue_exit(struct seat *seat);
static int linger(struct seat *seat); /* 1 to look at the gate again, 0 if patience is over */
static int bell_await(struct seat *seat); /* waits until it has rung, and silences it */
static void bell_ring(struct seat *seat);

#define GATE_SHUT 1

static inline __u32 gate_holder(const struct syncdemo_gate *gate)
{
	return __syncdemo_load(gate) & SYNCDEMO_GATE_HOLDER;
}

/* free or orphaned -> held. Gives GATE_SHUT, or the result of an acquire. */
static inline int gate_pass(struct syncdemo_gate *gate, __u32 number)
{
	__u32 seen = __syncdemo_load(gate);

	if ((seen & SYNCDEMO_GATE_HOLDER) == number)
		return -EDEADLK;
	if (seen & ~SYNCDEMO_GATE_DIED || !__syncdemo_swap_acquire(gate, &seen, number))
		return GATE_SHUT;
	return seen ? -EOWNERDEAD : 0;
}

/* kept -> owed or held, for a head that has claimed. It has no rival, and so cannot fail. */
static inline int gate_take(struct syncdemo_gate *gate, struct seat *seat, __u32 number)
{
	__u32 seen, died;

	while ((seen = __syncdemo_load(gate)) & SYNCDEMO_GATE_HOLDER) {
		int err = bell_await(seat);

		if (err) {
			__syncdemo_add(gate, -SYNCDEMO_GATE_CLAIM); /* give up */
			return err;
		}
	}
	died = seen & SYNCDEMO_GATE_DIED;
	__syncdemo_add(gate, number - died - SYNCDEMO_GATE_CLAIM);
	return died ? -EOWNERDEAD : 0;
}

/* The head lets newcomers pass while its patience lasts, and then claims. */
static inline int gate_compete(struct syncdemo_gate *gate, struct seat *seat, __u32 number)
{
	int more;

	while ((more = linger(seat))) {
		int result = more < 0 ? more : gate_pass(gate, number);

		if (result != GATE_SHUT)
			return result;
	}
	__syncdemo_add(gate, SYNCDEMO_GATE_CLAIM); /* claim */
	return gate_take(gate, seat, number);
}

/* A @strict seat claims before it queues, and so nobody passes it. */
static inline int gate_acquire(struct syncdemo_gate *gate, struct seat *seat, __u32 number,
			       bool strict)
{
	int result = gate_pass(gate, number);

	if (result != GATE_SHUT)
		return result;
	if (strict)
		__syncdemo_add(gate, SYNCDEMO_GATE_CLAIM); /* claim */
	result = queue_enter(seat);
	if (result) {
		if (strict)
			__syncdemo_add(gate, -SYNCDEMO_GATE_CLAIM); /* give up */
		return result;
	}
	result = strict ? gate_take(gate, seat, number) : gate_compete(gate, seat, number);
	queue_exit(seat);
	return result;
}

/* release, or with SYNCDEMO_GATE_DIED as @news, close. False if the seat is not the holder. */
static inline bool gate_vacate(struct syncdemo_gate *gate, struct seat *seat, __u32 number,
			       __u32 news)
{
	if (gate_holder(gate) != number)
		return false;
	if (__syncdemo_add(gate, news - number) >= SYNCDEMO_GATE_CLAIM)
		bell_ring(seat);
	return true;
}
#endif /* SYNCDEMO_GATE_KEEPER */

#endif /* _UAPI_SYNCDEMO_GATE_H */
