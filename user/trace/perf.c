// SPDX-License-Identifier: GPL-2.0
/*
 * Runs a command under "perf record". The command is our child, not perf's, and
 * is held until perf is ready: so its output and exit status stay its own, and
 * a failure of perf is never taken for one of the command.
 */
#include <fcntl.h>
#include <sched.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "common/inherited.h"
#include "common/stop.h"
#include "perf.h"

/* Others than root are held to perf's default by kernel.perf_event_mlock_kb. */
#define ROOT_BUFFER_KIB 8192

struct child {
	pid_t pid;
	int line; /* a socket; the child's end closes when it has gone or been replaced */
};

struct perf {
	struct layouts layouts;
	struct child child;
	int data, log; /* files with no name */
};

static int open_temporary(void)
{
	const char *directory = getenv("TMPDIR");
	char *path = xasprintf("%s/syncdemo-XXXXXX", directory && *directory ? directory : "/tmp");
	int fd = mkostemp(path, O_CLOEXEC);

	if (fd < 0)
		fail("cannot create %s: %s; set TMPDIR to a directory with room", path,
		     strerror(errno));
	unlink(path);
	free(path);
	return fd;
}

/* Like fork(), with a line between the two. */
static struct child fork_with_line(void)
{
	struct child child;
	int ends[2];

	if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends))
		fail("cannot make a socket: %s", strerror(errno));
	child.pid = fork();
	if (child.pid < 0)
		fail("cannot start a process: %s", strerror(errno));
	child.line = ends[!child.pid];
	close(ends[!!child.pid]);
	return child;
}

static _Noreturn void exec_or_tell(int line, char *const argv[])
{
	int err;

	execvp(argv[0], argv);
	err = errno;
	send(line, &err, sizeof(err), MSG_NOSIGNAL);
	_exit(127);
}

static int wait_for(const struct child *child)
{
	int status = 0;

	while (waitpid(child->pid, &status, 0) < 0 && errno == EINTR)
		;
	close(child->line);
	return WIFSIGNALED(status) ? 128 + WTERMSIG(status) : WEXITSTATUS(status);
}

static struct child hold_command(const struct recording *recording)
{
	struct child child = fork_with_line();
	char go;

	if (child.pid)
		return child;
	if (read(child.line, &go, 1) != 1)
		_exit(127);
	inherited_restore();
	if (recording->stdout_to_stderr)
		dup2(STDERR_FILENO, STDOUT_FILENO);
	exec_or_tell(child.line, recording->command);
}

/*
 * perf may spin until an exiting command has gone, so it must not have the policy to keep
 * that off its CPU. Any other CPU will do for it while a real-time command spins.
 */
static void keep_out_of_the_way(void)
{
	cpu_set_t all;

	sched_setscheduler(0, SCHED_OTHER, &(struct sched_param){});
	memset(&all, 0xff, sizeof(all));
	sched_setaffinity(0, sizeof(all), &all);
}

static _Noreturn void exec_perf(const struct perf *perf, const struct recording *recording,
				pid_t target)
{
	unsigned int buffer_kib = recording->buffer_kib ?: geteuid() ? 0 : ROOT_BUFFER_KIB;
	int control = dup(perf->child.line);
	char *argv[32] = {
		"perf",
		"record",
		"--no-buildid",
		"--no-buildid-cache",
		"--no-bpf-event",
		"--clockid=monotonic",
		"--delay=-1",
		xasprintf("--control=fd:%d,%d", control, control),
		xasprintf("--output=/proc/self/fd/%d", dup(perf->data)),
		recording->all_processes ? "--all-cpus" : xasprintf("--pid=%d", target),
	};
	size_t count = 0;

	while (argv[count])
		count++;
	if (buffer_kib)
		argv[count++] = xasprintf("--mmap-pages=%uK", buffer_kib);
	for (enum event_type type = 0; type < EVENT_TYPES; type++)
		if (perf->layouts.ids[type])
			argv[count++] = xasprintf("--event=syncdemo:%s", tracepoint_names[type]);

	/* Ctrl-C is for the command; perf goes on until that has ended. */
	setsid();
	keep_out_of_the_way();
	prctl(PR_SET_PDEATHSIG, SIGKILL);
	/* A user's ~/.perfconfig could ask for call graphs or compression. */
	setenv("PERF_CONFIG", "/dev/null", 1);
	dup2(perf->log, STDOUT_FILENO);
	dup2(perf->log, STDERR_FILENO);
	exec_or_tell(perf->child.line, argv);
}

static _Noreturn void fail_with_log(const struct perf *perf)
{
	char log[4096] = "";

	if (pread(perf->log, log, sizeof(log) - 1, 0) <= 0)
		fail("perf ended early, and did not say why");
	if (strstr(log, "error mapping pages"))
		fail("no permission to lock perf's buffers in memory; give a smaller --buffer, or raise kernel.perf_event_mlock_kb");
	if (strcasestr(log, "permission") || strstr(log, "paranoid"))
		fail("perf has no permission to record tracepoints; run as root, give perf CAP_PERFMON, or set kernel.perf_event_paranoid to -1");
	fail("perf failed, and said:\n%s", log);
}

static void start_perf(struct perf *perf, const struct recording *recording, pid_t target)
{
	static const char request[] = "enable\n";
	union {
		int err;
		char text[8];
	} answer;
	ssize_t length;

	perf->data = open_temporary();
	perf->log = open_temporary();
	perf->child = fork_with_line();
	if (!perf->child.pid)
		exec_perf(perf, recording, target);

	send(perf->child.line, request, strlen(request), MSG_NOSIGNAL);
	length = read(perf->child.line, &answer, sizeof(answer));
	if (length >= 3 && !memcmp(answer.text, "ack", 3))
		return;
	wait_for(&perf->child);
	if (length != sizeof(answer.err))
		fail_with_log(perf);
	if (answer.err == ENOENT)
		fail("perf is not on the PATH; install it (on Debian, the package linux-perf)");
	fail("cannot run perf: %s", strerror(answer.err));
}

static void stop_perf(const struct perf *perf)
{
	int status;

	kill(perf->child.pid, SIGINT);
	status = wait_for(&perf->child);
	/* A service manager stops every process with SIGTERM, which perf takes as well. */
	if (status && status != 128 + SIGINT && status != 128 + SIGTERM)
		fail_with_log(perf);
}

static bool has_ended(const struct child *child)
{
	siginfo_t info = {};

	return waitid(P_PID, child->pid, &info, WEXITED | WNOHANG | WNOWAIT) || info.si_pid;
}

/* Then the command has had it too. */
static bool is_from_keyboard(const siginfo_t *info)
{
	return info->si_code == SI_KERNEL &&
	       (info->si_signo == SIGINT || info->si_signo == SIGQUIT);
}

/* Signals that would end us go to the command, so that its trace is kept. */
static int run_command(const struct child *command, const char *name)
{
	sigset_t signals = stop_signals(), usual;
	siginfo_t info;
	int err;

	sigaddset(&signals, SIGUSR1);
	sigaddset(&signals, SIGUSR2);
	sigaddset(&signals, SIGCHLD);
	sigprocmask(SIG_BLOCK, &signals, &usual);
	send(command->line, "", 1, MSG_NOSIGNAL);
	if (read(command->line, &err, sizeof(err)) == sizeof(err))
		fail("cannot run '%s': %s", name, strerror(err));
	while (!has_ended(command))
		if (sigwaitinfo(&signals, &info) > 0 && info.si_signo != SIGCHLD &&
		    !is_from_keyboard(&info))
			kill(command->pid, info.si_signo);
	stop_defer();
	sigprocmask(SIG_SETMASK, &usual, NULL);
	return wait_for(command);
}

static char *join_words(char *const words[])
{
	char *line = xasprintf("%s", *words);

	while (*++words) {
		char *longer = xasprintf("%s %s", line, *words);

		free(line);
		line = longer;
	}
	return line;
}

int trace_record(struct trace *trace, const struct recording *recording)
{
	struct child command;
	struct perf perf;
	int status;

	read_layouts(&perf.layouts);
	command = hold_command(recording);
	start_perf(&perf, recording, command.pid);
	status = run_command(&command, recording->command[0]);
	stop_perf(&perf);

	trace->traced = join_words(recording->command);
	trace->knows_asides = perf.layouts.ids[EVENT_STEP_ASIDE];
	read_perf_data(trace, perf.data, &perf.layouts);
	close(perf.data);
	close(perf.log);
	return status;
}
