// SPDX-License-Identifier: GPL-2.0
// ok: -DPUT=seq_cst -DGET=seq_cst
// race-freedom: -DPUT=release -DGET=acquire
// race-freedom: -DPUT=release -DGET=acquire --memory tso
// ok: -DPUT=release -DGET=acquire --memory sc
/* It runs for ever, so old stores must be forgotten for the search to end. */
#include "../together.h"

static atomic_int wants[2], turn;
static long owner;

static void *contend(void *index)
{
	long me = (long)index;

	for (;;) {
		atomic_store_explicit(&wants[me], 1, PUT);
		atomic_store_explicit(&turn, !me, PUT);
		while (atomic_load_explicit(&wants[!me], GET) &&
		       atomic_load_explicit(&turn, GET) != me)
			;
		owner = me;
		assert(owner == me);
		atomic_store_explicit(&wants[me], 0, PUT);
	}
}

int main(void)
{
	TOGETHER(contend, contend);
}
