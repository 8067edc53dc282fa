/* SPDX-License-Identifier: GPL-2.0 */
#ifndef ACCOUNT_H
#define ACCOUNT_H

/* Gives the new balance. */
int deposit(int amount);

#endif /* ACCOUNT_H */
