// SPDX-License-Identifier: GPL-2.0
// ok: --outputs
// prints ["late\n", "early\nlate\n", "late\nearly\n"]
/* What <err.h> prints is output too, and others may run before errx() exits. */
#include <err.h>
#include "../together.h"

static void *complain(void *unused)
{
	warnx("early");
	return NULL;
}

int main(void)
{
	pthread_t thread;

	pthread_create(&thread, NULL, complain, NULL);
	errx(0, "late");
}
