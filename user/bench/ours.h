/* SPDX-License-Identifier: GPL-2.0 */
#ifndef SYNCDEMO_OURS_H
#define SYNCDEMO_OURS_H

#include "contender.h"
#include "route/choose.h"

/*
 * Makes a contender of a catalogue entry. Gives NULL, or why it cannot be
 * measured that way.
 */
const char *our_contender(struct contender *contender, const struct syncdemo_algorithm *entry,
			  enum via via, enum syncdemo_policy policy, unsigned int batch);

#endif /* SYNCDEMO_OURS_H */
