// SPDX-License-Identifier: GPL-2.0
/*
 * The front stands in for the command: it takes its signals, stops when it stops,
 * and ends as it ended.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/stop.h"
#include "job.h"

/*
 * The signal is raised before the second look, and takes effect after it. The
 * keeper's SIGCONT follows its change of stopped_by, so it cannot come too soon.
 */
static void stop_like_command(const struct job *job)
{
	int number = job->stopped_by;
	sigset_t only;

	if (!number || number == SIGSTOP)
		return;
	sigemptyset(&only);
	sigaddset(&only, number);
	signal(number, SIG_DFL);
	raise(number);
	if (job->stopped_by) {
		sigprocmask(SIG_UNBLOCK, &only, NULL);
		sigprocmask(SIG_BLOCK, &only, NULL);
	} else {
		sigtimedwait(&only, NULL, &(struct timespec){});
	}
}

/* With no keeper as a witness, only a terminal's signals are known to have gone to the group. */
static void forward(const struct job *job, pid_t keeper, const siginfo_t *info)
{
	bool from_terminal = info->si_code == SI_KERNEL && info->si_signo != SIGHUP &&
			     info->si_signo != SIGALRM;

	if (keeper && !sigqueue(keeper, SIGNOTE, note_of_signal(info)))
		return;
	if (job->command && !from_terminal)
		kill(job->command, info->si_signo);
}

/* Gives whether the job has ended, and then its @status. Other orphans come to us too. */
static bool reap(struct job *job, pid_t *keeper, int *status)
{
	pid_t pid;

	while ((pid = waitpid(-1, status, WNOHANG | WUNTRACED)) > 0) {
		if (pid == job->command && WIFSTOPPED(*status)) {
			job->stopped_by = WSTOPSIG(*status);
			if (job->stopped_by == SIGSTOP)
				raise(SIGSTOP);
			stop_like_command(job);
		} else if (pid == job->command) {
			if (*keeper)
				waitpid(*keeper, NULL, 0);
			return true;
		} else if (pid == *keeper && !WIFSTOPPED(*status)) {
			*keeper = 0;
			if (!job->command)
				return true;
		}
	}
	return false;
}

static int stand_in(struct job *job, pid_t keeper)
{
	siginfo_t info;
	sigset_t all;
	int status;

	sigfillset(&all);
	for (;;) {
		if (sigwaitinfo(&all, &info) < 0)
			continue;
		if (info.si_signo == SIGCHLD) {
			if (reap(job, &keeper, &status))
				return status;
		} else if (is_note(&info, keeper)) {
			stop_like_command(job);
		} else if (!keeper || info.si_pid != keeper) {
			forward(job, keeper, &info);
		}
	}
}

int run_job(const struct hold *hold, char *const command[])
{
	struct job *job = mmap(NULL, sizeof(*job), PROT_READ | PROT_WRITE,
			       MAP_SHARED | MAP_ANONYMOUS, -1, 0);
	pid_t keeper = -1;
	sigset_t all;
	int status;

	sigfillset(&all);
	sigprocmask(SIG_BLOCK, &all, NULL);
	if (job != MAP_FAILED && !pipe2(job->tether, O_CLOEXEC) &&
	    !prctl(PR_SET_CHILD_SUBREAPER, 1)) {
		job->hold = *hold;
		job->front = getpid();
		keeper = fork();
	}
	if (keeper < 0) {
		complain("cannot start '%s': %s", command[0], strerror(errno));
		job_release(&(struct job){ .hold = *hold, .not_run = true }, true);
		return EXIT_CANNOT_RUN;
	}
	if (!keeper)
		keep_job(job, command);

	job_close_other_descriptors(job);
	status = stand_in(job, keeper);
	job_release(job, WIFEXITED(status));
	if (WIFEXITED(status))
		return WEXITSTATUS(status);
	/* Our core would only take the place of the command's. */
	prctl(PR_SET_DUMPABLE, 0);
	die_of_signal(WTERMSIG(status));
}
