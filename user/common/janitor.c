// SPDX-License-Identifier: GPL-2.0
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/sem.h>
#include <sys/sendfile.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <syncdemo.h>

#include "janitor.h"
#include "stop.h"
#include "usage.h"

/* A tool that has just been killed may still add a file. */
#define REMOVAL_ATTEMPTS 100

/* Shared with the janitor, which reads it once our end of the line has closed. */
static struct ledger {
	char directory[PATH_MAX];
	pid_t tool; /* it leads a process group */
	int tool_error;
	unsigned int set_count;
	int sets[SYNCDEMO_MAX_SEATS];
} * ledger;

static pid_t employer, janitor;
static int line;
static atomic_bool running_tool;

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *at)
{
	remove(path);
	return 0;
}

static void clear_away(void)
{
	if (ledger->tool)
		kill(-ledger->tool, SIGKILL);
	for (unsigned int i = 0; i < ledger->set_count; i++)
		semctl(ledger->sets[i], 0, IPC_RMID);
	for (int i = 0; i < REMOVAL_ATTEMPTS && !access(ledger->directory, F_OK); i++)
		nftw(ledger->directory, remove_entry, 8, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

/* With a session and a name of its own, it is spared when the job or "syncdemo" is killed. */
static _Noreturn void be_janitor(int end)
{
	char byte = 0;

	setsid();
	prctl(PR_SET_NAME, "janitor");
	dup2(end, STDIN_FILENO);
	closefrom(STDIN_FILENO + 1);
	send(STDIN_FILENO, &byte, 1, MSG_NOSIGNAL);
	TEMP_FAILURE_RETRY(recv(STDIN_FILENO, &byte, 1, 0));
	clear_away();
	_exit(0);
}

/* This runs in signal handlers too, and in children that have inherited it. */
void janitor_dismiss(void)
{
	if (!janitor || getpid() != employer)
		return;
	/* Another child may have the line too, but only a tool is to be waited for. */
	if (!running_tool)
		shutdown(line, SHUT_WR);
	close(line);
	line = -1;
	TEMP_FAILURE_RETRY(waitpid(janitor, NULL, 0));
	janitor = 0;
}

static void hire_janitor(void)
{
	sigset_t all, usual;
	int ends[2];
	char ready;

	if (janitor && getpid() == employer)
		return;
	if (ledger)
		munmap(ledger, sizeof(*ledger));
	else
		atexit(janitor_dismiss);
	ledger = mmap(NULL, sizeof(*ledger), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		      0);
	if (ledger == MAP_FAILED || socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		fail("cannot prepare to clean up: %s", strerror(errno));

	sigfillset(&all);
	pthread_sigmask(SIG_BLOCK, &all, &usual);
	employer = getpid();
	line = ends[0];
	janitor = fork();
	if (!janitor)
		be_janitor(ends[1]);
	if (janitor < 0) {
		janitor = 0;
		fail("cannot start a process: %s; see 'ulimit -u'", strerror(errno));
	}
	close(ends[1]);
	TEMP_FAILURE_RETRY(recv(line, &ready, 1, 0));
	stop_set_last_act(janitor_dismiss);
	pthread_sigmask(SIG_SETMASK, &usual, NULL);
}

const char *scratch_directory(void)
{
	const char *parent = getenv("TMPDIR");

	hire_janitor();
	if (ledger->directory[0])
		return ledger->directory;
	parent = parent && *parent ? parent : "/tmp";
	snprintf(ledger->directory, sizeof(ledger->directory), "%s/syncdemo-XXXXXX", parent);
	/* The name is in the ledger before the directory exists. */
	if (!mkdtemp(ledger->directory)) {
		ledger->directory[0] = '\0';
		fail("cannot create a directory in %s: %s; set TMPDIR", parent, strerror(errno));
	}
	return ledger->directory;
}

int run_tool(const char *const argv[])
{
	const char *directory = scratch_directory();
	int status = 0;
	pid_t tool;

	ledger->tool_error = 0;
	running_tool = true;
	/* Until it executes the tool, the child keeps the line open and the janitor waiting. */
	tool = fork();
	if (!tool) {
		setsid();
		ledger->tool = getpid();
		setenv("TMPDIR", directory, true);
		execvp(argv[0], (char *const *)argv);
		ledger->tool_error = errno;
		_exit(127);
	}
	if (tool < 0)
		ledger->tool_error = errno;
	else
		TEMP_FAILURE_RETRY(waitpid(tool, &status, 0));
	ledger->tool = 0;
	running_tool = false;
	return ledger->tool_error ? -ledger->tool_error : status;
}

int copy_to_memory(const char *path)
{
	int from = open(path, O_RDONLY | O_CLOEXEC), to = memfd_create("syncdemo", MFD_CLOEXEC);
	ssize_t copied = from < 0 || to < 0 ? -1 : 1;

	while (copied > 0)
		copied = sendfile(to, from, NULL, 1 << 30);
	if (copied < 0)
		fail("cannot copy %s into memory: %s", path, strerror(errno));
	close(from);
	lseek(to, 0, SEEK_SET);
	return to;
}

int semaphore_set_create(void)
{
	int id;

	hire_janitor();
	if (ledger->set_count == ARRAY_SIZE(ledger->sets)) {
		errno = ENOSPC;
		return -1;
	}
	id = semget(IPC_PRIVATE, 1, 0600);
	if (id >= 0) {
		ledger->sets[ledger->set_count] = id;
		/* We may be killed between any two stores. */
		smp_store_release(&ledger->set_count, ledger->set_count + 1);
	}
	return id;
}

void semaphore_set_remove(int id)
{
	semctl(id, 0, IPC_RMID);
	for (unsigned int i = 0; i < ledger->set_count; i++) {
		if (ledger->sets[i] == id) {
			ledger->sets[i] = ledger->sets[ledger->set_count - 1];
			/* Likewise. */
			smp_store_release(&ledger->set_count, ledger->set_count - 1);
		}
	}
}
