// SPDX-License-Identifier: GPL-2.0
/*
 * The keeper starts the command, and gives up the lock when that ends.
 *
 * It is also the witness that makes a signal reach the command once. Nothing in a
 * signal says whether it went to the front alone, or to the whole process group and
 * so to the command already. But in the second case the keeper has had it too, and
 * before the front: Linux signals the youngest of a group first.
 */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/inherited.h"
#include "job.h"

/* Signals of one number that we have had, and that the front has yet to mention. */
struct witnessed {
	int note;
	unsigned int count;
};

/* Closing either end of a pipe for good signals the owner of the other. */
static void tie_to(const int tether[2])
{
	for (int i = 0; i < 2; i++) {
		fcntl(tether[i], F_SETOWN, getpid());
		fcntl(tether[i], F_SETSIG, SIGKILL);
		fcntl(tether[i], F_SETFL, O_ASYNC);
	}
}

static _Noreturn void become_command(struct job *job, char *const command[], const int go[2])
{
	char byte;
	int err;

	tie_to(job->tether);
	close(go[1]);
	if (read(go[0], &byte, 1) != 1)
		raise(SIGKILL);
	inherited_restore();
	execvp(command[0], command);
	err = errno;
	job->not_run = true;
	complain("cannot run '%s': %s", command[0], strerror(err));
	_exit(err == ENOENT ? EXIT_NOT_FOUND : EXIT_CANNOT_RUN);
}

/* Whoever kills "syncdemo lock" by its name or its command line does not mean us. */
static void take_own_name(char *const command[])
{
	size_t size;

	while (command[1])
		command++;
	size = strchr(*command, '\0') - program_invocation_name;
	memset(program_invocation_name, 0, size);
	snprintf(program_invocation_name, size, KEEPER_NAME);
	prctl(PR_SET_NAME, KEEPER_NAME);
}

/* They may be older than the command, and so prove nothing. */
static void forget_pending_signals(void)
{
	sigset_t signals;

	sigfillset(&signals);
	sigdelset(&signals, SIGNOTE);
	sigdelset(&signals, SIGCHLD);
	while (sigtimedwait(&signals, NULL, &(struct timespec){}) > 0)
		;
}

static void start_command(struct job *job, char *const command[])
{
	int go[2];
	pid_t pid = pipe2(go, O_CLOEXEC) ? -1 : fork();

	if (pid < 0) {
		job->not_run = true;
		complain("cannot start '%s': %s", command[0], strerror(errno));
		_exit(EXIT_CANNOT_RUN);
	}
	if (!pid)
		become_command(job, command, go);
	job->command = pid;
	take_own_name(command);
	forget_pending_signals();
	if (write(go[1], "", 1) != 1)
		kill(pid, SIGKILL);
	job_close_other_descriptors(job);
}

/* A shell sees only the front, which must therefore stop and go on with the command. */
static void tell_front(struct job *job, int stopped_by)
{
	if (atomic_exchange(&job->stopped_by, stopped_by) == stopped_by || getppid() != job->front)
		return;
	if (!stopped_by)
		kill(job->front, SIGCONT);
	else if (stopped_by == SIGSTOP)
		kill(job->front, SIGSTOP);
	else
		sigqueue(job->front, SIGNOTE, (union sigval){});
}

/* A command that has ended is left for the front to reap, as our orphan. */
static void look_at_command(struct job *job)
{
	siginfo_t info = {};

	waitid(P_PID, job->command, &info, WEXITED | WSTOPPED | WNOHANG | WNOWAIT);
	tell_front(job, info.si_code == CLD_STOPPED ? info.si_status : 0);
	if (info.si_pid && info.si_code != CLD_STOPPED) {
		job_release(job, info.si_code == CLD_EXITED);
		_exit(EXIT_OK);
	}
}

/* Only real-time signals queue up; the front may get several of another as one. */
static void witness(struct witnessed *seen, const siginfo_t *info)
{
	int note = note_of_signal(info).sival_int;

	seen->count = info->si_signo >= SIGRTMIN && seen->note == note ? seen->count + 1 : 1;
	seen->note = note;
}

static void pass_on(struct job *job, struct witnessed *seen, union sigval note)
{
	bool to_group = seen->count && seen->note == note.sival_int;
	int number = signal_in_note(note);

	seen->count -= to_group;
	look_at_command(job);
	if (!to_group || getpgid(job->command) != getpgrp() ||
	    (number == SIGCONT && job->stopped_by))
		kill(job->command, number);
}

void keep_job(struct job *job, char *const command[])
{
	struct witnessed seen[NSIG] = {};
	siginfo_t info;
	sigset_t all;

	start_command(job, command);
	sigfillset(&all);
	for (;;) {
		if (sigwaitinfo(&all, &info) < 0)
			continue;
		if (info.si_signo == SIGCHLD)
			look_at_command(job);
		else if (is_note(&info, job->front))
			pass_on(job, &seen[signal_in_note(info.si_value)], info.si_value);
		else
			witness(&seen[info.si_signo], &info);
	}
}
