// SPDX-License-Identifier: GPL-2.0
// ok:
// clang ok:
/* Every family of builtins, every size, and neighbours within one word. */
#include <stdint.h>
#include "../together.h"

static struct {
	_Atomic uint8_t byte;
	atomic_bool truth;
	_Atomic int16_t half;
	char plain[2];
} packed;
static _Atomic uint64_t wide = 0xffffffff;
static _Atomic double real;
static _Atomic struct pair {
	int32_t low, high;
} pair;
static atomic_flag flag = ATOMIC_FLAG_INIT;
static int cells[2], *cursor = cells;
static unsigned int bits = 0xf0, old_style, guard, guarded;

static void *update(void *index)
{
	struct pair seen = pair;

	atomic_fetch_add(&packed.byte, 200);
	atomic_fetch_sub_explicit(&packed.half, 1, relaxed);
	packed.plain[(long)index] = 1;
	packed.truth = true;
	wide++;
	while (!atomic_compare_exchange_weak(&pair, &seen, ((struct pair){ seen.low + 1, -1 })))
		;
	real = 0.5;
	*__atomic_fetch_add(&cursor, sizeof(int), __ATOMIC_RELAXED) = 1;
	__atomic_xor_fetch(&bits, 0x11 << (long)index, __ATOMIC_RELAXED);
	__sync_fetch_and_or(&old_style, 1 << (long)index);
	return NULL;
}

static void *exclude(void *unused)
{
	while (atomic_flag_test_and_set_explicit(&flag, acquire))
		;
	cells[0]++;
	atomic_flag_clear_explicit(&flag, release);
	while (__sync_lock_test_and_set(&guard, 1))
		;
	guarded++;
	__sync_lock_release(&guard);
	return NULL;
}

int main(void)
{
	struct pair last;

	TOGETHER(update, update);
	TOGETHER(exclude, exclude);
	last = pair;
	assert(packed.byte == 144 && packed.half == -2 && packed.truth && wide == 0x100000001);
	assert(last.low == 2 && last.high == -1 && real == 0.5 && cells[0] == 3 && cells[1] == 1);
	assert(bits == 0xc3 && __sync_val_compare_and_swap(&old_style, 3, 6) == 3 && guarded == 2);
	assert(__atomic_nand_fetch(&old_style, 3, __ATOMIC_SEQ_CST) == ~2U);
	assert(__sync_and_and_fetch(&old_style, 7) == 5 && atomic_is_lock_free(&wide));
}
