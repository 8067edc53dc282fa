/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For variants of the strong semaphore: all of it but its descriptor.
 */
#ifndef SYNCDEMO_STRONG_SEMAPHORE_H
#define SYNCDEMO_STRONG_SEMAPHORE_H

#include "semaphore.c"

#endif /* SYNCDEMO_STRONG_SEMAPHORE_H */
