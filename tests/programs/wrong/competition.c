// SPDX-License-Identifier: GPL-2.0
// assertions: -DLIMIT=8
// ok: -DLIMIT=9
/* In the style of the verification competition: its calls, and a failure deep in one order. */
#include <assert.h>
#include <pthread.h>

void __VERIFIER_assume(int condition);
void __VERIFIER_atomic_begin(void);
void __VERIFIER_atomic_end(void);
_Bool __VERIFIER_nondet_bool(void);

static int terms[2] = { 1, 1 };

static void reach_error(void)
{
	assert(0);
}

static void *extend(void *index)
{
	for (int i = 0; i < 2; i++) {
		__VERIFIER_atomic_begin();
		terms[(long)index] += terms[!index];
		__VERIFIER_atomic_end();
	}
	return 0;
}

int main(void)
{
	_Bool large = __VERIFIER_nondet_bool();
	pthread_t a, b;

	terms[0] += 100 * large;
	__VERIFIER_assume(!large);
	pthread_create(&a, 0, extend, (void *)0);
	pthread_create(&b, 0, extend, (void *)1);
	__VERIFIER_atomic_begin();
	if (terms[0] >= LIMIT || terms[1] >= LIMIT)
		reach_error();
	__VERIFIER_atomic_end();
	return 0;
}
