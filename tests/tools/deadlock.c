// SPDX-License-Identifier: GPL-2.0
/*
 * Two threads that each hold the lock that the other wants, for ps to find.
 *
 *	deadlock FORM...
 *
 * It prints a line once both wait, and stays until it is killed. The forms:
 *
 *	main-ends	the main thread calls pthread_exit()
 *	own-tables	each of the two has a table of descriptors to itself
 *	mapped		the locks are mapped, and taken without the module
 *	odd-names	the two are named like io_uring's workers
 */
#include <libsyncdemo.h>
#include <pthread.h>
#include <sched.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "common/usage.h"

static const char *const labels[] = { "left", "right" };
static pthread_barrier_t all_hold;
static int locks[2];
static char **forms;

static bool has_form(const char *form)
{
	for (char **each = forms; *each; each++)
		if (!strcmp(*each, form))
			return true;
	return false;
}

static int must(int result, const char *what)
{
	if (result < 0)
		fail("%s: %s", what, syncdemo_strerror(result));
	return result;
}

static void *take_both(void *second)
{
	struct syncdemo_attachment gate;
	int mine, theirs;

	if (has_form("own-tables") && unshare(CLONE_FILES))
		must(-errno, "unshare");
	if (has_form("odd-names"))
		prctl(PR_SET_NAME, "iou-wrk-1) Z 1");
	mine = must(syncdemo_join(locks[!!second], NULL), "join");
	theirs = must(syncdemo_join(locks[!second], NULL), "join");
	if (has_form("mapped")) {
		must(syncdemo_attach(&gate, locks[!!second], mine), "attach");
		must(syncdemo_lock(&gate, SYNCDEMO_FOREVER), "lock");
	} else {
		must(syncdemo_acquire(mine, SYNCDEMO_FOREVER), "acquire");
	}
	pthread_barrier_wait(&all_hold);
	syncdemo_acquire(theirs, SYNCDEMO_FOREVER);
	fail("there was no deadlock");
}

static void await_waiter(int lock)
{
	struct syncdemo_state state;

	do {
		usleep(1000);
		must(syncdemo_query(lock, &state, NULL, 0), "query");
	} while (!state.waiters);
}

int main(int argc, char *argv[])
{
	struct syncdemo_create request = { .algorithm = "ticket", .seats = 2 };
	int device = must(syncdemo_open(), "open");
	pthread_t thread;

	forms = argv + 1;
	request.flags = has_form("mapped") ? SYNCDEMO_CREATE_MAPPED : 0;
	pthread_barrier_init(&all_hold, NULL, 2);
	for (int i = 0; i < 2; i++) {
		strcpy(request.label, labels[i]);
		locks[i] = must(syncdemo_create(device, &request), "create");
	}
	must(-pthread_create(&thread, NULL, take_both, NULL), "thread");
	must(-pthread_create(&thread, NULL, take_both, locks), "thread");
	for (int i = 0; i < 2; i++) {
		await_waiter(locks[i]);
		close(locks[i]);
	}
	puts("deadlocked");
	fflush(stdout);
	if (has_form("main-ends"))
		pthread_exit(NULL);
	pause();
}
