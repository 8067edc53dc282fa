// SPDX-License-Identifier: GPL-2.0
/*
 * Consensus by loads and stores: write your value if there is none yet. A late
 * store overwrites a value that another thread has already decided on. No repair
 * is wait-free, even for two threads (Loui and Abu-Amara, 1987).
 */
#include "parts/consensus.h"

static word *decision;

static void voter(void)
{
	unsigned int mine = propose();

	if (load(decision) == 0)
		store(decision, mine);
	decide(load(decision));
}

static void declare(void)
{
	decision = new_word(0, "decision");
	judge_consensus();
	new_threads(voter, thread_count());
}

PROBLEM(consensus_registers) = {
	.name = "consensus-registers",
	.summary = "threads try to agree on a value by loads and stores alone",
	.claims = SYNCDEMO_VALIDITY,
	.flaws = SYNCDEMO_AGREEMENT,
	.threads = 2,
	.declare = declare,
	.finish = report_decision,
};
