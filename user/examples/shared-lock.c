// SPDX-License-Identifier: GPL-2.0
/*
 * Two processes share a ticket lock and a counter. The child then dies with the
 * lock in its hand, and the parent is told.
 */
#include <err.h>
#include <errno.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <libsyncdemo.h>

#define ROUNDS 10000

static int must(int result, const char *what)
{
	if (result < 0)
		errx(1, "%s: %s", what, syncdemo_strerror(result));
	return result;
}

static void count(int seat, long *counter)
{
	for (int i = 0; i < ROUNDS; i++) {
		must(syncdemo_acquire(seat, SYNCDEMO_FOREVER), "acquire");
		++*counter;
		must(syncdemo_release(seat), "release");
	}
}

int main(void)
{
	struct syncdemo_create request = { .algorithm = "ticket", .label = "counter", .seats = 2 };
	int lock = must(syncdemo_create(must(syncdemo_open(), "open"), &request), "create");
	long *counter = mmap(NULL, sizeof(*counter), PROT_READ | PROT_WRITE,
			     MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	pid_t child;
	int seat;

	if (counter == MAP_FAILED)
		err(1, "mmap");
	child = fork();
	if (child < 0)
		err(1, "fork");

	/* Join after the fork: a seat that both had inherited would be one participant. */
	seat = must(syncdemo_join(lock, NULL), "join");
	count(seat, counter);

	if (!child) {
		/* Stay until the parent has counted too, then leave without releasing. */
		must(syncdemo_acquire(seat, SYNCDEMO_FOREVER), "acquire");
		while (*counter < 2L * ROUNDS) {
			must(syncdemo_release(seat), "release");
			must(syncdemo_acquire(seat, SYNCDEMO_FOREVER), "acquire");
		}
		return 0;
	}

	waitpid(child, NULL, 0);
	if (syncdemo_acquire(seat, syncdemo_after(1000000000)) != -EOWNERDEAD)
		errx(1, "the child's death went unnoticed");
	printf("counted to %ld; the child died holding the lock, and now it is ours\n", *counter);
	return 0;
}
