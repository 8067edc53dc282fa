// SPDX-License-Identifier: GPL-2.0
// assertions: -DSWAP=atomic_compare_exchange_weak
// clang assertions: -DSWAP=atomic_compare_exchange_weak
// ok: -DSWAP=atomic_compare_exchange_strong
/* A weak compare-and-swap may fail although it found what it expected. */
#include "../together.h"

static atomic_int leader;

static void *stand(void *index)
{
	int nobody = 0;

	SWAP(&leader, &nobody, (long)index + 1);
	return NULL;
}

int main(void)
{
	TOGETHER(stand, stand);
	assert(leader);
}
