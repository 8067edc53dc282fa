/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The statement <await (B) S>, built by passing the baton (Andrews, 1989):
 *
 *	take_baton();
 *	await_guard(B);
 *	S;
 *	pass_baton();
 *
 * The baton is the one unit that the entry semaphore and the guards' semaphores
 * have between them. It goes straight to a thread whose guard holds, so the
 * guard still holds when that thread wakes.
 */
#ifndef SYNCDEMO_PARTS_BATON_H
#define SYNCDEMO_PARTS_BATON_H

#include "problem.h"

struct guard {
	bool (*holds)(void);
	struct semaphore *queue;
	word *delayed;
};

static struct semaphore *baton_entry;
static struct guard baton_guards[MAX_THREADS];
static unsigned int baton_guard_count;

static inline void new_baton(void)
{
	baton_entry = new_semaphore("semaphore-binary", 1, "entry");
	baton_guard_count = 0;
}

/* When several guards hold, the one that was declared first gets the baton. */
static inline const struct guard *new_guard(bool (*holds)(void), const char *label)
{
	unsigned int index = baton_guard_count++;

	if (index == MAX_THREADS)
		refuse("a baton has at most %u guards", MAX_THREADS);
	baton_guards[index] = (struct guard){
		.holds = holds,
		.queue = new_semaphore("semaphore-binary", 0, "guard %u: %s", index, label),
		.delayed = new_word(0, "delayed at guard %u", index),
	};
	return &baton_guards[index];
}

static inline void take_baton(void)
{
	down(baton_entry);
}

/* Lends the baton out until @guard holds. */
static inline void await_guard(const struct guard *guard)
{
	if (guard->holds())
		return;
	fetch_add(guard->delayed, 1);
	up(baton_entry);
	down(guard->queue);
}

static inline void pass_baton(void)
{
	for (unsigned int i = 0; i < baton_guard_count; i++) {
		const struct guard *guard = &baton_guards[i];

		if (load(guard->delayed) && guard->holds()) {
			fetch_add(guard->delayed, -1);
			up(guard->queue);
			return;
		}
	}
	up(baton_entry);
}

#endif /* SYNCDEMO_PARTS_BATON_H */
