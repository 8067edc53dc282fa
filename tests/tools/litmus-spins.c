// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: litmus-spins <PROGRAMS
 *
 * Turns a load of each thread into a spin, where that is sure to end, and prints the
 * programs that changed.
 */
#include "litmus.h"

/* Whether instruction @i writes for certain, without waiting for @thread or a later one. */
static bool surely_writes(const struct litmus *litmus, int i, int thread)
{
	const struct instruction *in = &litmus->code[i];

	for (int j = litmus->start[in->thread]; j < i; j++)
		if (in->thread >= thread && litmus->code[j].opcode == LOAD)
			return false;
	return may_write(in) && in->opcode != CAS && in->guard < 0 && in->thread != thread;
}

/* The enumerations leave out a spin's reads of 0, so those must be unable to race. */
static bool may_spin(const struct litmus *litmus, const struct instruction *load)
{
	bool ends = false;

	for (int i = 0; i < litmus->count; i++) {
		if (litmus->code[i].location != load->location)
			continue;
		if (litmus->code[i].order == PLAIN)
			return false;
		ends |= surely_writes(litmus, i, load->thread);
	}
	return ends && load->opcode == LOAD && load->guard < 0;
}

int main(void)
{
	struct litmus litmus = {};

	while (read_litmus(&litmus)) {
		int changed = -1;

		for (int i = 0; i < litmus.count; i++) {
			const struct instruction *in = &litmus.code[i];

			if (in->thread > changed && may_spin(&litmus, in)) {
				litmus.text[in->column] = SPIN_LETTER;
				changed = in->thread;
			}
		}
		if (changed >= 0)
			fputs(litmus.text, stdout);
	}
	return 0;
}
