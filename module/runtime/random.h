/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_RANDOM_H
#define SYNCDEMO_RANDOM_H

/* Sixteen bits, the same from one seed in the kernel and in a process. */
static inline unsigned int next_random(unsigned int *state)
{
	/* A linear congruential generator; only its upper bits are any good. */
	*state = *state * 1664525U + 1013904223U;
	return *state >> 16;
}

#endif /* SYNCDEMO_RANDOM_H */
