/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_WATCHDOG_H
#define SYNCDEMO_WATCHDOG_H

#include "stress.h"

struct watchdog *watchdog_start(struct trial *trial);
void watchdog_end(struct watchdog *watchdog);

/* Call it now and then. Once the threads are stuck, it says how, in a text to free(). */
char *watchdog_look(struct watchdog *watchdog);

u64 trial_ops(const struct trial *trial);

#endif /* SYNCDEMO_WATCHDOG_H */
