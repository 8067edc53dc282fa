/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The part of machine.h that reaches an algorithm: words, and what a seat embeds.
 */
#ifndef SYNCDEMO_MACHINE_TYPES_H
#define SYNCDEMO_MACHINE_TYPES_H

#include <stdatomic.h>

#include "common/kernel-like.h"
#include "list.h"

typedef struct {
	atomic_uint value;
} word;

static inline void machine_fence(void)
{
	atomic_thread_fence(memory_order_seq_cst);
}

/*
 * C11 orders an update only against others like it; x86 makes each a full fence.
 * A check under C11's rules defines PORTABLE_FENCES.
 */
static inline void fence_beside_update(void)
{
#if defined(PORTABLE_FENCES) || (!defined(__x86_64__) && !defined(__i386__))
	machine_fence();
#endif
}

static inline unsigned int word_load(const word *w)
{
	return atomic_load_explicit(&w->value, memory_order_acquire);
}

static inline void word_store(word *w, unsigned int value)
{
	atomic_store_explicit(&w->value, value, memory_order_release);
}

static inline unsigned int word_exchange(word *w, unsigned int value)
{
	fence_beside_update();
	value = atomic_exchange(&w->value, value);
	fence_beside_update();
	return value;
}

static inline unsigned int word_fetch_add(word *w, unsigned int delta)
{
	unsigned int old;

	fence_beside_update();
	old = atomic_fetch_add(&w->value, delta);
	fence_beside_update();
	return old;
}

static inline unsigned int word_cas(word *w, unsigned int expected, unsigned int value)
{
	fence_beside_update();
	atomic_compare_exchange_strong(&w->value, &expected, value);
	fence_beside_update();
	return expected;
}

static inline unsigned int word_peek(const word *w)
{
	return atomic_load_explicit(&w->value, memory_order_relaxed);
}

static inline void word_poke(word *w, unsigned int value)
{
	atomic_store_explicit(&w->value, value, memory_order_relaxed);
}

struct parker {
	atomic_uint state; /* an enum parker_state, and the futex */
};

struct caller {
	const void *thread;
	unsigned int tid;
};

#endif /* SYNCDEMO_MACHINE_TYPES_H */
