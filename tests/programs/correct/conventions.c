// SPDX-License-Identifier: GPL-2.0
// ok: --outputs
// prints ["Thu Jan 1\ndone\n"]
/* What programs that were written for other checkers, or for a terminal, take for granted. */
#include <err.h>
#include <genmc.h>
#include <string.h>
#include <time.h>
#include "../together.h"

static int total;

static void __VERIFIER_atomic_add(void)
{
	total++;
}

static void *add(void *unused)
{
	__VERIFIER_atomic_add();
	return NULL;
}

int main(void)
{
	time_t epoch = 0;
	char date[16];

	TOGETHER(add, add);
	assert(total == 2 && !strncmp(ctime(&epoch), "Thu Jan", 7));
	strftime(date, sizeof(date), "%a %b %-d", gmtime(&epoch));
	flockfile(stdout);
	puts(date);
	funlockfile(stdout);
	errx(0, "done");
}
