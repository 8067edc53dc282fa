// SPDX-License-Identifier: GPL-2.0
/*
 * When is an assignment as good as atomic? When it refers at most once to a
 * variable that another thread changes or reads. Two programs, each from zeros:
 *
 *	x = y + 1  beside  y = y + 1	keeps the rule
 *	x = y + 1  beside  y = x + 1	breaks it, and can end as no serial order does
 */
#include "problem.h"

struct program {
	word *x, *y;
};

static struct program keeps, breaks;

static void first(void)
{
	store(keeps.x, load(keeps.y) + 1);
	store(breaks.x, load(breaks.y) + 1);
}

static void second(void)
{
	store(keeps.y, load(keeps.y) + 1);
	store(breaks.y, load(breaks.x) + 1);
}

static void finish(void)
{
	unsigned int x = load(keeps.x), y = load(keeps.y);

	invariant((x == 1 || x == 2) && y == 1, "ended in (%u,%u), as no serial order does", x, y);
	outcome("x = y + 1 beside y = y + 1: (%u,%u)", x, y);
	outcome("x = y + 1 beside y = x + 1: (%u,%u)", load(breaks.x), load(breaks.y));
}

static void declare(void)
{
	keeps = (struct program){ new_word(0, "keeps.x"), new_word(0, "keeps.y") };
	breaks = (struct program){ new_word(0, "breaks.x"), new_word(0, "breaks.y") };
	new_threads(first, 1);
	new_threads(second, 1);
}

PROBLEM(at_most_once) = {
	.name = "at-most-once",
	.summary = "the outcomes of two assignments side by side, and when they look atomic",
	.invariant = "assignments that keep the rule end as they would one after the other",
	.threads = 2,
	.max_threads = 2,
	.declare = declare,
	.finish = finish,
};
