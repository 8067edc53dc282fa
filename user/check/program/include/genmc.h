/* SPDX-License-Identifier: GPL-2.0 */
/*
 * For a program that was written for GenMC, if that is not installed.
 */
#ifndef SYNCDEMO_GENMC_H
#define SYNCDEMO_GENMC_H

void __VERIFIER_assume(int condition);
int __VERIFIER_nondet_int(void);

#endif /* SYNCDEMO_GENMC_H */
