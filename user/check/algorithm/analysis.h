/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Questions to the graph. Each gives true, and a path, if it finds what it looks for.
 */
#ifndef SYNCDEMO_ANALYSIS_H
#define SYNCDEMO_ANALYSIS_H

#include "search.h"

/* progress.c */
bool keeps_out(const struct region *region, u32 from, const struct edge *edge);
bool find_standstill(struct path *path);
bool find_starvation(struct path *path, unsigned int thread);
bool find_bare_loop(struct path *path, unsigned int thread);

/* order.c */
#define UNBOUNDED (-1)
bool find_overtaking(struct path *path, unsigned int victim, unsigned int overtaker);
int worst_overtaking(unsigned int victim);

#endif /* SYNCDEMO_ANALYSIS_H */
