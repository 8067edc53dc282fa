// SPDX-License-Identifier: GPL-2.0
/*
 * Turning interrupts off, the lock of the first multiprogrammed kernels: with no
 * interrupt, nothing else can get this CPU.
 *
 * Exclusion and progress hold on one CPU. A second CPU walks straight in.
 */
#include <linux/irqflags.h>

#include "algorithm.h"

struct shared {
	word unused; /* it has no state but the CPU's own */
};

static int irqoff_acquire(struct shared *lock, struct seat *seat)
{
	local_irq_disable();
	return 0;
}

static void irqoff_release(struct shared *lock, struct seat *seat)
{
	local_irq_enable();
}

ALGORITHM(irqoff) = {
	.name = "irqoff",
	.summary = "interrupts off",
	.kind = SYNCDEMO_KIND_LOCK,
	.traits = SYNCDEMO_TRAIT_KERNEL_ONLY | SYNCDEMO_TRAIT_PRIVILEGED | SYNCDEMO_TRAIT_ONE_CPU,
	SHARED,
	.lock.acquire = irqoff_acquire,
	.lock.release = irqoff_release,
	.lock.withdraw = nothing_to_withdraw,
};
