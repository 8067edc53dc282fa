/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The part of machine.h that reaches an algorithm: words, and what a seat
 * embeds. It includes little, which leaves authors free to choose their names.
 */
#ifndef SYNCDEMO_MACHINE_TYPES_H
#define SYNCDEMO_MACHINE_TYPES_H

#include <linux/atomic.h>
#include <linux/container_of.h>
#include <linux/errno.h>
#include <linux/types.h>

/* A structure, so that a plain access to a shared word does not compile. */
typedef struct {
	atomic_t value;
} word;

static inline unsigned int word_load(const word *w)
{
	return atomic_read_acquire(&w->value);
}

static inline void word_store(word *w, unsigned int value)
{
	atomic_set_release(&w->value, value);
}

static inline unsigned int word_exchange(word *w, unsigned int value)
{
	return atomic_xchg(&w->value, value);
}

static inline unsigned int word_fetch_add(word *w, unsigned int delta)
{
	return atomic_fetch_add(delta, &w->value);
}

static inline unsigned int word_cas(word *w, unsigned int expected, unsigned int value)
{
	unsigned int old;

	/* The vocabulary's is a full fence even if it fails; the kernel's is not. */
	smp_mb__before_atomic();
	old = atomic_cmpxchg_relaxed(&w->value, expected, value);
	smp_mb__after_atomic(); /* As above. */
	return old;
}

static inline unsigned int word_peek(const word *w)
{
	return atomic_read(&w->value);
}

static inline void word_poke(word *w, unsigned int value)
{
	atomic_set(&w->value, value);
}

static inline void machine_fence(void)
{
	smp_mb(); /* Each caller says what it orders. */
}

/* One sleep. The task outlives it, since it must take the waker's lock to leave. */
struct parker {
	struct task_struct *task;
	bool woken;
};

/* The thread that used a seat last. It is shown to users, and owns nothing. */
struct caller {
	struct pid *pid;
	const void *submitter; /* the task whose ring last had it arrive; only ever compared */
};

#endif /* SYNCDEMO_MACHINE_TYPES_H */
