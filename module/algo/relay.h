/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For barriers in which seats pass signals on. All their work is in the wait, whose
 * stores can be repeated, so that a round can be resumed from its start.
 */
#ifndef SYNCDEMO_RELAY_H
#define SYNCDEMO_RELAY_H

#include "algorithm.h"

#define STAGES 10 /* enough doublings for SYNCDEMO_MAX_SEATS */

/* No seat knows that it came last, so the first one leads. */
static inline bool first_seat_leads(struct shared *barrier, struct seat *seat, unsigned int round)
{
	return seat->index == 0;
}

#endif /* SYNCDEMO_RELAY_H */
