// SPDX-License-Identifier: GPL-2.0
// ok: -DLOCK=ttas -DPASS=release
// race-freedom: -DLOCK=ttas -DPASS=relaxed
// ok: -DLOCK=ticket -DPASS=release
// race-freedom: -DLOCK=ticket -DPASS=relaxed
// ok: -DLOCK=clh -DPASS=release
// race-freedom: -DLOCK=clh -DPASS=relaxed
// ok: -DLOCK=mcs -DPASS=release
// race-freedom: -DLOCK=mcs -DPASS=relaxed
// ok: -DLOCK=mcs -DPASS=relaxed --memory tso
#include "../together.h"

struct node {
	struct node *_Atomic next;
	atomic_bool busy;
};

static int total;

void *ttas(void *unused)
{
	static atomic_bool held;

	do {
		while (atomic_load_explicit(&held, relaxed))
			;
	} while (atomic_exchange_explicit(&held, true, acquire));
	total++;
	atomic_store_explicit(&held, false, PASS);
	return NULL;
}

void *ticket(void *unused)
{
	static atomic_ushort issued = 0xffff, serving = 0xffff;
	unsigned short mine = atomic_fetch_add_explicit(&issued, 1, relaxed);

	while (atomic_load_explicit(&serving, acquire) != mine)
		;
	total++;
	atomic_store_explicit(&serving, mine + 1, PASS);
	return NULL;
}

void *clh(void *index)
{
	static struct node nodes[4], *_Atomic tail = &nodes[3];
	struct node *mine = &nodes[(long)index], *ahead;

	atomic_store_explicit(&mine->busy, true, relaxed);
	ahead = atomic_exchange_explicit(&tail, mine, acq_rel);
	while (atomic_load_explicit(&ahead->busy, acquire))
		;
	total++;
	atomic_store_explicit(&mine->busy, false, PASS);
	return NULL;
}

void *mcs(void *unused)
{
	static struct node *_Atomic tail;
	struct node mine = { NULL, true }, *last = &mine;
	struct node *ahead = atomic_exchange_explicit(&tail, &mine, acq_rel);

	if (ahead) {
		atomic_store_explicit(&ahead->next, &mine, release);
		while (atomic_load_explicit(&mine.busy, acquire))
			;
	}
	total++;
	if (!atomic_compare_exchange_strong_explicit(&tail, &last, NULL, release, relaxed)) {
		while (!atomic_load_explicit(&mine.next, acquire))
			;
		atomic_store_explicit(&mine.next->busy, false, PASS);
	}
	return NULL;
}

int main(void)
{
	TOGETHER(LOCK, LOCK, LOCK);
	assert(total == 3);
}
