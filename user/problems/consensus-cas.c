// SPDX-License-Identifier: GPL-2.0
/*
 * Wait-free consensus for any number of threads (Herlihy, 1991): the first
 * compare-and-swap fixes the decision, and the others find it made.
 */
#include "parts/consensus.h"

static word *decision;

static void voter(void)
{
	compare_and_swap(decision, 0, propose());
	decide(load(decision));
}

static void declare(void)
{
	decision = new_word(0, "decision");
	judge_consensus();
	new_threads(voter, thread_count());
}

PROBLEM(consensus_cas) = {
	.name = "consensus-cas",
	.summary = "any number of threads agree on a value, by one compare-and-swap each",
	.claims = SYNCDEMO_AGREEMENT | SYNCDEMO_VALIDITY,
	.threads = 4,
	.declare = declare,
	.finish = report_decision,
};
