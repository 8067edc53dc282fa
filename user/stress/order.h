/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_ORDER_H
#define SYNCDEMO_ORDER_H

#include "stress.h"

struct order *order_new(const struct trial *trial);
void order_end(struct order *order, struct stress_result *result);

/* Read this just before an attempt, and pass it on with the object held. */
u64 order_clock(const struct order *order);
void order_enter(struct order *order, struct worker *worker, u64 began);

#endif /* SYNCDEMO_ORDER_H */
