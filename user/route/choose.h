/* SPDX-License-Identifier: GPL-2.0 */
/*
 * From "--via" to an open route, or to the reason why there is none.
 */
#ifndef SYNCDEMO_CHOOSE_H
#define SYNCDEMO_CHOOSE_H

#include "mapped.h"

enum via {
	VIA_IOCTL,
	VIA_URING,
	VIA_KERNEL, /* the objects of the ioctl route, with the loop inside the module */
	VIA_USER,
	VIA_MAPPED,
	VIA_USER_MAPPED,
	VIA_COUNT,
};

extern const char *const via_names[VIA_COUNT];

static inline bool via_needs_module(enum via via)
{
	return via != VIA_USER && via != VIA_USER_MAPPED;
}

static inline bool via_has_gates(enum via via)
{
	return via == VIA_MAPPED || via == VIA_USER_MAPPED;
}

/* Fails, with the cause and the fix, if the route cannot be used. */
const struct route *open_route(enum via via);

bool find_entry(const struct route *route, const char *name, struct syncdemo_algorithm *entry);

/* False if @entry is privileged, and this process is not. */
bool may_use(const struct syncdemo_algorithm *entry);

/* What to do about @err from syncdemo_open(), or from setting up a ring. */
const char *device_advice(int err);
const char *uring_advice(int err);

#endif /* SYNCDEMO_CHOOSE_H */
