// SPDX-License-Identifier: GPL-2.0
/*
 * The machine changes under waiters: CPUs leave, tasks freeze, clocks differ,
 * memory runs out, the module goes. That would disturb a real machine, so these
 * run only in scripts/vm's guest, or when SYNCDEMO_DISTURB is set.
 */
#include <sched.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>

#include "lib/harness.h"
#include "lib/mapped.h"
#include "lib/mutex.h"

#define GROUP "/sys/fs/cgroup/syncdemo-test"
#define TRACER "/sys/kernel/tracing/instances/syncdemo-test"
#define NOBODY 65534

#define SKIP_ON_A_REAL_MACHINE()                                                      \
	do {                                                                          \
		if (!getenv("SYNCDEMO_KERNEL") && !getenv("SYNCDEMO_DISTURB"))        \
			SKIP(return, "disturbs the machine; set SYNCDEMO_DISTURB=1"); \
	} while (0)

POLICY_FIXTURE(machine);

/* Two processes that take turns for ever; gives their count of turns. */
static atomic_uint *start_load(pid_t children[2], bool pinned)
{
	atomic_uint *turns = shared_memory(2 * sizeof(*turns)), *inside = turns + 1;
	struct mutex mutex = mutex_of("ticket", 3);

	for (int i = 0; i < 2; i++) {
		int seat;

		children[i] = fork_child();
		if (children[i])
			continue;
		if (pinned)
			pin_to(i);
		seat = join(mutex.object);
		for (;;) {
			MUST(!call(seat, mutex.take, NULL));
			MUST(!(*inside)++);
			(*turns)++;
			(*inside)--;
			MUST(!call(seat, mutex.give, NULL));
		}
	}
	WAIT_UNTIL(state_of(mutex.object).waiters == 2);
	MUST(!call(mutex.holder, mutex.give, NULL));
	return turns;
}

static void see_progress(atomic_uint *turns)
{
	unsigned int before = *turns;

	WAIT_UNTIL(*turns > before + 10);
}

/* The second sees the first's death as EOWNERDEAD, unless it is stopped. */
static void stop_load(pid_t children[2])
{
	int status;

	kill(children[1], SIGSTOP);
	MUST(waitpid(children[1], &status, WUNTRACED) > 0 && WIFSTOPPED(status));
	kill_child(children[0]);
	kill_child(children[1]);
}

CASE(machine, a_cpu_goes_offline_under_load)
{
	const char *online = "/sys/devices/system/cpu/cpu1/online";
	pid_t children[2];
	atomic_uint *turns;

	SKIP_ON_A_REAL_MACHINE();
	if (access(online, W_OK))
		SKIP(return, "there is no second CPU to take offline");
	turns = start_load(children, true);
	see_progress(turns);
	ASSERT_EQ(0, write_text(online, "0"));
	see_progress(turns);
	ASSERT_EQ(0, write_text(online, "1"));
	see_progress(turns);
	stop_load(children);
}

static void move_to_group(pid_t pid)
{
	char text[16];

	sprintf(text, "%d", pid);
	MUST(!write_text(GROUP "/cgroup.procs", text));
}

static bool group_is_frozen(void)
{
	int fd = open(GROUP "/cgroup.events", O_RDONLY);
	char text[128] = "";

	MUST(read(fd, text, sizeof(text) - 1) > 0);
	close(fd);
	return strstr(text, "frozen 1");
}

CASE(machine, waiters_freeze_and_thaw)
{
	struct mutex mutex;
	pid_t child;

	SKIP_ON_A_REAL_MACHINE();
	if (access("/sys/power/pm_test", W_OK) || (mkdir(GROUP, 0755) && errno != EEXIST))
		SKIP(return, "needs CONFIG_PM_DEBUG and cgroup2");
	mutex = mutex_of("ticket", 2);
	child = fork_child();
	if (!child)
		_exit(-call(join(mutex.object), mutex.take, NULL));
	WAIT_UNTIL(state_of(mutex.object).waiters == 1);

	move_to_group(child);
	ASSERT_EQ(0, write_text(GROUP "/cgroup.freeze", "1"));
	WAIT_UNTIL(group_is_frozen());
	ASSERT_EQ(0, write_text(GROUP "/cgroup.freeze", "0"));
	WAIT_UNTIL(state_of(mutex.object).waiters == 1);

	/* A suspend that turns back once all tasks are frozen, and fails if one will not be. */
	write_text("/sys/module/suspend/parameters/pm_test_delay", "0");
	ASSERT_EQ(0, write_text("/sys/power/pm_test", "freezer"));
	EXPECT_EQ(0, write_text("/sys/power/state", "freeze"));
	write_text("/sys/power/pm_test", "none");

	ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
	EXPECT_EQ(0, reap(child));
	WAIT_UNTIL(!rmdir(GROUP));
}

/* A spinner starves the holder, so under that policy only its deadline is sure to end it. */
CASE(machine, a_real_time_waiter_shares_the_holders_cpu)
{
	bool spins = policy == SYNCDEMO_WAIT_SPIN;
	struct mutex mutex;
	pid_t child;

	SKIP_ON_A_REAL_MACHINE();
	mutex = mutex_of("ticket", 2);
	pin_to(0);
	child = fork_child();
	if (!child) {
		MUST(!sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
		_exit(-call_until(join(mutex.object), mutex.take,
				  now() + (spins ? 50 * MS : PATIENCE)));
	}
	if (spins) {
		EXPECT_EQ(ETIMEDOUT, WEXITSTATUS(reap(child)));
		return;
	}
	WAIT_UNTIL(seat_state(mutex.object, 1).flags & SYNCDEMO_SEAT_PARKED);
	ASSERT_EQ(0, call(mutex.holder, mutex.give, NULL));
	EXPECT_EQ(0, reap(child));
}

DEVICE_FIXTURE(limits);

CASE(limits, deadlines_follow_the_time_namespace)
{
	struct mutex mutex = mutex_of("ticket", 2);
	uint64_t outside = now();
	pid_t child;

	if (unshare(CLONE_NEWTIME))
		SKIP(return, "cannot make a time namespace: %m");
	ASSERT_EQ(0, write_text("/proc/self/timens_offsets", "monotonic 100000 0"));
	child = fork_child();
	if (!child) {
		uint64_t deadline = now() + 20 * MS;
		int seat = join(mutex.object);

		MUST(deadline > outside + 100000 * SECOND);
		MUST(call_until(seat, mutex.take, deadline) == -ETIMEDOUT && now() >= deadline);
		MUST(call_until(seat, mutex.take, 1) == -ETIMEDOUT);
		_exit(0);
	}
	EXPECT_EQ(0, reap(child));
}

CASE(limits, fdinfo_names_threads_as_its_proc_does)
{
	struct mutex mutex = mutex_of("ticket", 2);
	pid_t child;

	if (unshare(CLONE_NEWPID))
		SKIP(return, "cannot make a PID namespace: %m");
	child = fork();
	if (!child) {
		char outside[16] = "", expected[32];
		int seat = join(mutex.object);

		MUST(readlink("/proc/self", outside, sizeof(outside) - 1) > 0);
		sprintf(expected, " tid=%s ", outside);
		_exit(seat_state(seat, 1).tid != 1 || !strstr(fdinfo(seat), expected));
	}
	EXPECT_EQ(0, reap(child));
}

static pid_t fork_spinner(int seat, unsigned int command, void *argument, int scheduler)
{
	pid_t child = fork_child();

	if (!child) {
		pin_to(0);
		MUST(!setpriority(PRIO_PROCESS, 0, 19));
		MUST(!sched_setscheduler(0, scheduler, &(struct sched_param){}));
		_exit(call(seat, command, argument));
	}
	return child;
}

/* Switching a tracer off waits for RCU Tasks, and so for every task that stays in the kernel. */
CASE(limits, spinners_do_not_hold_up_tracing)
{
	/* They wait by await_value(), await() and retry(). */
	static const char *const locks[] = { "ticket", "tas", "backoff" };
	struct syncdemo_loop longest = { .turns = SYNCDEMO_MAX_TURNS,
					 .inside = SYNCDEMO_MAX_SPINS,
					 .outside = SYNCDEMO_MAX_SPINS };
	pid_t spinners[ARRAY_SIZE(locks) + 1], tracer;
	int looper;

	SKIP_ON_A_REAL_MACHINE();
	if (access("/sys/kernel/tracing/set_ftrace_filter", W_OK))
		SKIP(return, "the kernel has no function tracer");
	mkdir(TRACER, 0755);
	ASSERT_EQ(0, write_text(TRACER "/set_ftrace_filter", "vfs_mkdir"));
	ASSERT_EQ(0, write_text(TRACER "/current_tracer", "function"));

	policy = SYNCDEMO_WAIT_SPIN;
	for (size_t i = 0; i < ARRAY_SIZE(locks); i++) {
		struct mutex mutex = mutex_of(locks[i], 2);

		spinners[i] = fork_spinner(join(mutex.object), mutex.take, NULL, SCHED_OTHER);
		await_waiters(mutex.object, 1);
	}
	/* With so small a share of the CPU, the loop lasts far longer than the switch. */
	looper = join(create(1));
	spinners[ARRAY_SIZE(locks)] = fork_spinner(looper, SYNCDEMO_IOC_LOOP, &longest, SCHED_IDLE);
	WAIT_UNTIL(state_of(looper).counters.operations);

	tracer = fork_child();
	if (!tracer)
		_exit(-write_text(TRACER "/current_tracer", "nop"));
	EXPECT_EQ(0, reap(tracer));
	for (size_t i = 0; i < ARRAY_SIZE(spinners); i++)
		kill_child(spinners[i]);
	EXPECT_EQ(0, rmdir(TRACER));
}

/* A full cgroup refuses, or kills. Were the objects not charged, all 500 would fit. */
CASE(limits, objects_are_charged_to_the_callers_cgroup)
{
	unsigned int *made = shared_memory(sizeof(*made));
	struct syncdemo_create request;
	pid_t child;
	int status;

	SKIP_ON_A_REAL_MACHINE();
	if (write_text("/sys/fs/cgroup/cgroup.subtree_control", "+memory"))
		SKIP(return, "there is no memory controller");
	mkdir(GROUP, 0755);
	ASSERT_EQ(0, write_text(GROUP "/memory.max", "16M"));
	choose("ticket");
	request = request_for(SYNCDEMO_MAX_SEATS);
	child = fork_child();
	if (!child) {
		move_to_group(0);
		MUST(!setuid(NOBODY));
		while (*made < 500 && call(device, SYNCDEMO_IOC_CREATE, &request) >= 0)
			(*made)++;
		_exit(errno);
	}
	status = reap(child);
	EXPECT_TRUE(status == SIGKILL || WEXITSTATUS(status) == ENOMEM);
	EXPECT_LT(0, *made);
	EXPECT_GT(500, *made);
	WAIT_UNTIL(!rmdir(GROUP));
}

#define CHARGED 400

/* Gives the pages that the cgroup gains as it makes CHARGED objects. */
static long pages_for(struct syncdemo_create request)
{
	long before = read_number(GROUP "/memory.current");

	for (int i = 0; i < CHARGED; i++) {
		int object = create_from(&request);

		if (request.flags & SYNCDEMO_CREATE_MAPPED) {
			struct syncdemo_gate *gate = map_gate(object);

			MUST(syncdemo_gate_enter(gate, 1) && !munmap(gate, sizeof(*gate)));
		}
	}
	return (read_number(GROUP "/memory.current") - before) / getpagesize();
}

/* A cgroup is charged in batches, so its count is only roughly right. */
CASE(limits, a_gates_page_is_charged_until_its_object_goes)
{
	pid_t child;

	SKIP_ON_A_REAL_MACHINE();
	if (write_text("/sys/fs/cgroup/cgroup.subtree_control", "+memory"))
		SKIP(return, "there is no memory controller");
	mkdir(GROUP, 0755);
	choose("ticket");
	child = fork_child();
	if (!child) {
		long empty, plain;

		pin_to(0);
		move_to_group(0);
		empty = read_number(GROUP "/memory.current");
		plain = pages_for(request_for(1));
		MUST(pages_for(mapped_request(1)) > plain + CHARGED / 2);
		close_range(device + 1, ~0U, 0);
		WAIT_UNTIL(read_number(GROUP "/memory.current") <
			   empty + CHARGED / 2 * getpagesize());
		_exit(0);
	}
	EXPECT_EQ(0, reap(child));
	WAIT_UNTIL(!rmdir(GROUP));
}

static int unload(void)
{
	return syscall(SYS_delete_module, "syncdemo", O_NONBLOCK) ? -errno : 0;
}

CASE(limits, the_module_stays_while_a_seat_is_open_and_then_reloads)
{
	const char *module = getenv("SYNCDEMO_MODULE");

	if (!module)
		SKIP(return, "SYNCDEMO_MODULE does not name the module's file");
	for (int cycle = 0; cycle < 3; cycle++) {
		struct mutex mutex = mutex_of("ticket", 1);
		int file;

		close(device);
		close(mutex.object);
		ASSERT_EQ(-EWOULDBLOCK, unload());
		close(mutex.holder);
		WAIT_UNTIL(!unload());
		ASSERT_EQ(-ENOENT, open_device());

		file = open(module, O_RDONLY);
		ASSERT_EQ(0, syscall(SYS_finit_module, file, "", 0));
		close(file);
		ASSERT_EQ(0, open_device());
	}
	report_count("reloads", 3);
}

TEST_HARNESS_MAIN
