// SPDX-License-Identifier: GPL-2.0
// race-freedom:
// says --volatile relaxed
// ok: --volatile relaxed
// clang ok: --volatile relaxed
// race-freedom: --volatile relaxed -DNO_BARRIERS
// ok: --volatile relaxed -DNO_BARRIERS --memory tso
// ok: --volatile relaxed -DMFENCE
#include "../together.h"

#define ONCE(x) (*(volatile __typeof__(x) *)&(x))
#ifdef NO_BARRIERS
#define full_barrier() asm volatile("" ::: "memory")
#elif defined(MFENCE) && defined(__x86_64__)
#define full_barrier() asm volatile("mfence" ::: "memory")
#else
#define full_barrier() __sync_synchronize()
#endif

static int data, flag;

/* So short a name must not be taken for the start of a hook's. */
static void f(void)
{
	data = 1;
}

static void *publish(void *unused)
{
	asm volatile("" ::: "memory");
	f();
	full_barrier();
	ONCE(flag) = 1;
	return NULL;
}

static void *subscribe(void *unused)
{
	while (!ONCE(flag))
		;
	full_barrier();
	assert(data);
	return NULL;
}

int main(void)
{
	TOGETHER(publish, subscribe);
}
