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
 * Of the word's values only "free" and "held" are ABI. A process can write anything
 * here, so every wait for the word can be interrupted, and no index is taken on trust.
 */
#ifndef _UAPI_SYNCDEMO_GATE_H
#define _UAPI_SYNCDEMO_GATE_H

#include <linux/types.h>

/**
 * struct syncdemo_gate - the start of a mapped lock's page; the rest is reserved
 * @word: as drawn above
 * @queued: not 0 while seats are in the queue; a hint, which the module keeps and never trusts
 */
struct syncdemo_gate {
	__u32 word;
	__u32 queued;
};

#ifdef __KERNEL__
#define __syncdemo_load(at) READ_ONCE(*(at))
#define __syncdemo_add(at, delta) ((__u32)atomic_fetch_add(delta, (atomic_t *)(at)))
#define __syncdemo_cas_acquire(at, old, to) try_cmpxchg_acquire(at, old, to)
#define __syncdemo_cas_release(at, old, to) try_cmpxchg_release(at, old, to)
#else
#define __syncdemo_load(at) __atomic_load_n(at, __ATOMIC_RELAXED)
#define __syncdemo_add(at, delta) __atomic_fetch_add(at, delta, __ATOMIC_ACQ_REL)
#define __syncdemo_cas_acquire(at, old, to) \
	__atomic_compare_exchange_n(at, old, to, 0, __ATOMIC_ACQUIRE, __ATOMIC_RELAXED)
#define __syncdemo_cas_release(at, old, to) \
	__atomic_compare_exchange_n(at, old, to, 0, __ATOMIC_RELEASE, __ATOMIC_RELAXED)
#endif

/*
 * A head cannot claim while a seat that passes it has its CPU. So, as long as there is a
 * queue, a seat leaves one of every 512 @turns to the module, which can make it queue too.
 */
static __always_inline int syncdemo_gate_may_enter(const struct syncdemo_gate *gate, __u32 *turns)
{
	return ++*turns % 512 || !__syncdemo_load(&gate->queued);
}

/* free -> held. If this gives 0, call SYNCDEMO_IOC_ACQUIRE. */
static __always_inline int syncdemo_gate_enter(struct syncdemo_gate *gate, __u32 number)
{
	__u32 nobody = 0;

	return __syncdemo_cas_acquire(&gate->word, &nobody, number);
}

/* held -> free. If this gives 0, call SYNCDEMO_IOC_RELEASE. */
static __always_inline int syncdemo_gate_exit(struct syncdemo_gate *gate, __u32 number)
{
	return __syncdemo_cas_release(&gate->word, &number, 0);
}

#ifdef SYNCDEMO_GATE_KEEPER
/*
 * The module's side, which is no interface. Whoever defines SYNCDEMO_GATE_KEEPER
 * supplies the queue and the waiting. Those that wait give an error if they give up.
 */
struct seat;

static bool head_is_overdue(struct seat *seat); /* a guess; either answer is safe */
static bool is_dying(struct seat *seat);
static int queue_enter(struct seat *seat); /* waits to be the head */
static void queue_exit(struct seat *seat);
static int linger(struct seat *seat); /* 1 to look at the gate again, 0 if patience is over */
static int bell_await(struct seat *seat); /* waits until it has rung, and silences it */
static void bell_ring(struct seat *seat);

#define GATE_HOLDER 0x7fffU
#define GATE_DIED 0x8000U
#define GATE_CLAIM 0x10000U

#define GATE_SHUT 1 /* a result, beside those of an acquire */

static inline __u32 gate_holder(const struct syncdemo_gate *gate)
{
	return __syncdemo_load(&gate->word) & GATE_HOLDER;
}

/* free or orphaned -> held. */
static inline int gate_pass(struct syncdemo_gate *gate, __u32 number)
{
	__u32 seen = __syncdemo_load(&gate->word);

	if (seen & ~GATE_DIED || !__syncdemo_cas_acquire(&gate->word, &seen, number))
		return GATE_SHUT;
	return seen ? -EOWNERDEAD : 0;
}

/* The same, for a seat that is not in the queue. It may not pass an overdue head. */
static inline int gate_try(struct syncdemo_gate *gate, struct seat *seat, __u32 number)
{
	return head_is_overdue(seat) ? GATE_SHUT : gate_pass(gate, number);
}

/* kept -> owed or held, for a head that has claimed. It has no rival, and so cannot fail. */
static inline int gate_take(struct syncdemo_gate *gate, struct seat *seat, __u32 number)
{
	__u32 seen, died;

	while ((seen = __syncdemo_load(&gate->word)) & GATE_HOLDER) {
		int err = bell_await(seat);

		if (err) {
			__syncdemo_add(&gate->word, -GATE_CLAIM); /* give up */
			return err;
		}
	}
	died = seen & GATE_DIED;
	__syncdemo_add(&gate->word, number - died - GATE_CLAIM);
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
	__syncdemo_add(&gate->word, GATE_CLAIM); /* claim */
	return gate_take(gate, seat, number);
}

/* A @strict seat claims before it queues, and so nobody passes it. */
static inline int gate_queue(struct syncdemo_gate *gate, struct seat *seat, __u32 number,
			     bool strict)
{
	int result;

	if (strict)
		__syncdemo_add(&gate->word, GATE_CLAIM); /* claim */
	result = queue_enter(seat);
	if (result) {
		if (strict)
			__syncdemo_add(&gate->word, -GATE_CLAIM); /* give up */
		return result;
	}
	result = strict ? gate_take(gate, seat, number) : gate_compete(gate, seat, number);
	queue_exit(seat);
	return result;
}

/* release, or with GATE_DIED as @news, close. False if the seat is not the holder. */
static inline bool gate_vacate(struct syncdemo_gate *gate, struct seat *seat, __u32 number,
			       __u32 news)
{
	if (gate_holder(gate) != number)
		return false;
	if (__syncdemo_add(&gate->word, news - number) >= GATE_CLAIM)
		bell_ring(seat);
	return true;
}

static inline int gate_acquire(struct syncdemo_gate *gate, struct seat *seat, __u32 number,
			       bool strict)
{
	int result = gate_try(gate, seat, number);

	if (result != GATE_SHUT)
		return result;
	result = gate_queue(gate, seat, number, strict);
	if (result && result != -EOWNERDEAD) {
		int last_try = gate_try(gate, seat, number);

		if (last_try == GATE_SHUT)
			return result;
		result = last_try;
	}
	if (!is_dying(seat))
		return result;
	/* A waiter that was killed has touched nothing: it leaves the gate as it found it. */
	gate_vacate(gate, seat, number, result ? GATE_DIED : 0);
	return -EINTR;
}
#endif /* SYNCDEMO_GATE_KEEPER */

#endif /* _UAPI_SYNCDEMO_GATE_H */
