/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Searches with real arithmetic, from counts that no search could get to.
 */
#ifndef SYNCDEMO_LEAPS_H
#define SYNCDEMO_LEAPS_H

/* After the real search: notes which words are counters. */
void plan_leaps(void);

/* Why the code may fail at a high count, to free(); or NULL. @violated is known to fail. */
char *doubt_from_leaps(unsigned int violated);

#endif /* SYNCDEMO_LEAPS_H */
