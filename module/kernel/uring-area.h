/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The command area of an io_uring entry, as it was when the entry was submitted.
 */
#ifndef SYNCDEMO_URING_AREA_H
#define SYNCDEMO_URING_AREA_H

#include "uapi/syncdemo.h"

struct io_uring_cmd;

int syncdemo_uring_area_init(void);
void syncdemo_uring_area_exit(void);
int syncdemo_uring_area_read(struct io_uring_cmd *cmd, struct syncdemo_uring_cmd *area);

#endif /* SYNCDEMO_URING_AREA_H */
