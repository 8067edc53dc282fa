/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_SPIN_H
#define SYNCDEMO_SPIN_H

/*
 * The time that a workload spends inside or outside an object, alike in the kernel
 * and in a process. It touches no memory, and does not pause as a waiter would.
 */
static inline void spin_for(unsigned int spins)
{
	while (spins--)
		__asm__ __volatile__("" ::: "memory");
}

#endif /* SYNCDEMO_SPIN_H */
