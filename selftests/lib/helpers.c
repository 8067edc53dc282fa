// SPDX-License-Identifier: GPL-2.0
#include <sched.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <time.h>

#include "helpers.h"

int device = -1;
unsigned int policy;
struct syncdemo_algorithm subject;

static atomic_uint signals_handled;

void give_up(const char *file, int line, const char *condition)
{
	fprintf(stderr, "# %s:%d: expected %s (algorithm '%s', errno: %m)\n", file, line, condition,
		subject.name);
	abort();
}

uint64_t now(void)
{
	struct timespec time;

	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec * SECOND + time.tv_nsec;
}

/* Such a kernel is many times slower, so the long tests do less on it. */
bool is_debug_kernel(void)
{
	return !access("/sys/module/kmemleak", F_OK);
}

unsigned int setting(const char *variable, unsigned int usual)
{
	const char *text = getenv(variable);

	return text ? strtoul(text, NULL, 0) : usual;
}

unsigned int first_seed(void)
{
	return setting("SYNCDEMO_SEED", 1);
}

int write_text(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY), result;

	if (fd < 0)
		return -errno;
	result = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return result;
}

long read_number(const char *path)
{
	int fd = open(path, O_RDONLY);
	char text[32] = "";

	MUST(read(fd, text, sizeof(text) - 1) > 0);
	close(fd);
	return strtol(text, NULL, 10);
}

void report_count(const char *what, unsigned int count)
{
	dprintf(STDOUT_FILENO, "# count: %s %u\n", what, count);
}

long module_users(void)
{
	return read_number("/sys/module/syncdemo/refcnt");
}

int open_device(void)
{
	device = open(SYNCDEMO_DEVICE, O_RDWR);
	return device < 0 ? -errno : 0;
}

static bool list(__u32 index)
{
	struct syncdemo_algorithm entry = { .index = index };
	int err = call(device, SYNCDEMO_IOC_LIST, &entry);

	MUST(!err || err == -ENOENT);
	if (!err)
		subject = entry;
	return !err;
}

bool next_algorithm(__u32 *index, unsigned int kind)
{
	const unsigned int left_out = SYNCDEMO_TRAIT_EXTERNAL | SYNCDEMO_TRAIT_TIMED |
				      SYNCDEMO_TRAIT_KERNEL_ONLY;
	bool first = !*index;

	close_range(device + 1, ~0U, 0);
	while (list((*index)++)) {
		if (subject.flaws || subject.traits & left_out || (kind && subject.kind != kind))
			continue;
		/* On a debug kernel the three policies share the locks out between them. */
		if (first || subject.kind != SYNCDEMO_KIND_LOCK || *index % 3 == policy ||
		    !is_debug_kernel())
			return true;
	}
	MUST(!first);
	return false;
}

void choose(const char *algorithm)
{
	__u32 index = 0;

	do
		MUST(list(index++));
	while (strcmp(subject.name, algorithm));
}

unsigned int seats_near(unsigned int wanted)
{
	if (wanted < subject.min_seats)
		return subject.min_seats;
	return wanted < subject.max_seats ? wanted : subject.max_seats;
}

int call(int fd, unsigned int command, const void *argument)
{
	int result = ioctl(fd, command, argument);

	return result < 0 ? -errno : result;
}

int try_call(int seat, unsigned int command)
{
	return call(seat, command, &(struct syncdemo_op){ .flags = SYNCDEMO_OP_TRY });
}

int call_until(int seat, unsigned int command, uint64_t deadline)
{
	struct syncdemo_op op = { .flags = SYNCDEMO_OP_DEADLINE, .deadline_ns = deadline };

	return call(seat, command, &op);
}

struct syncdemo_create request_for(unsigned int seats)
{
	struct syncdemo_create request = { .policy = policy, .seats = seats_near(seats) };

	memcpy(request.algorithm, subject.name, sizeof(request.algorithm));
	return request;
}

int create_from(const struct syncdemo_create *request)
{
	int object = call(device, SYNCDEMO_IOC_CREATE, request);

	MUST(object >= 0);
	return object;
}

int create(unsigned int seats)
{
	struct syncdemo_create request = request_for(seats);

	return create_from(&request);
}

int join_with(int object, unsigned int flags)
{
	int seat = call(object, SYNCDEMO_IOC_JOIN, &(struct syncdemo_join){ .flags = flags });

	MUST(seat >= 0);
	return seat;
}

int join(int object)
{
	return join_with(object, 0);
}

struct syncdemo_state state_of(int fd)
{
	struct syncdemo_state state = {};

	MUST(!call(fd, SYNCDEMO_IOC_STATE, &state));
	return state;
}

struct syncdemo_seat_state seat_state(int fd, unsigned int index)
{
	struct syncdemo_seat_state seats[index + 1];
	struct syncdemo_state state = { .seat_states = (uintptr_t)seats,
					.seat_capacity = index + 1 };

	MUST(!call(fd, SYNCDEMO_IOC_STATE, &state));
	return seats[index];
}

void await_waiters(int object, unsigned int count)
{
	WAIT_UNTIL(state_of(object).waiters == count);
}

const char *fdinfo(int fd)
{
	static char text[4096];
	int file;

	snprintf(text, sizeof(text), "/proc/self/fdinfo/%d", fd);
	file = open(text, O_RDONLY);
	memset(text, 0, sizeof(text));
	MUST(read(file, text, sizeof(text) - 1) > 0);
	close(file);
	return text;
}

static void start_thread(pthread_t *thread, void *(*run)(void *), void *argument)
{
	pthread_attr_t attributes;

	pthread_attr_init(&attributes);
	pthread_attr_setstacksize(&attributes, 256 << 10);
	MUST(!pthread_create(thread, &attributes, run, argument));
	pthread_attr_destroy(&attributes);
}

static void join_thread(pthread_t thread, uint64_t patience)
{
	struct timespec limit = { .tv_sec = time(NULL) + patience / SECOND };

	MUST(!pthread_timedjoin_np(thread, NULL, &limit));
}

static void *run_waiter(void *argument)
{
	struct waiter *waiter = argument;

	waiter->result = call(waiter->seat, waiter->command, waiter->argument);
	waiter->done = true;
	return NULL;
}

void start_call_with(struct waiter *waiter, int seat, unsigned int command, void *argument)
{
	*waiter = (struct waiter){ .seat = seat, .command = command, .argument = argument };
	start_thread(&waiter->thread, run_waiter, waiter);
}

void start_call(struct waiter *waiter, int seat, unsigned int command)
{
	start_call_with(waiter, seat, command, NULL);
}

void start_waiting(struct waiter *waiter, int seat, unsigned int command)
{
	unsigned int index = state_of(seat).seat;

	start_call(waiter, seat, command);
	WAIT_UNTIL(waiter->done || seat_state(seat, index).flags & SYNCDEMO_SEAT_WAITING);
	MUST(!waiter->done);
}

int finish_call(struct waiter *waiter)
{
	join_thread(waiter->thread, PATIENCE);
	return waiter->result;
}

static void count_signal(int signal)
{
	signals_handled++;
}

void interrupt(struct waiter *waiter, int sa_flags)
{
	struct sigaction action = { .sa_handler = count_signal, .sa_flags = sa_flags };
	unsigned int before = signals_handled;

	MUST(!sigaction(SIGUSR1, &action, NULL));
	pthread_kill(waiter->thread, SIGUSR1);
	WAIT_UNTIL(signals_handled != before || waiter->done);
}

struct worker {
	pthread_t thread;
	unsigned int me;
	void (*work)(unsigned int me, void *context);
	void *context;
};

static void *run_worker(void *argument)
{
	struct worker *worker = argument;

	worker->work(worker->me, worker->context);
	return NULL;
}

void run_threads(unsigned int count, void (*work)(unsigned int me, void *context), void *context)
{
	struct worker workers[count];

	for (unsigned int i = 0; i < count; i++) {
		workers[i] = (struct worker){ .me = i, .work = work, .context = context };
		start_thread(&workers[i].thread, run_worker, &workers[i]);
	}
	for (unsigned int i = 0; i < count; i++)
		join_thread(workers[i].thread, 5 * PATIENCE);
}

pid_t fork_child(void)
{
	pid_t parent = getpid(), child = fork();

	MUST(child >= 0);
	if (!child && (prctl(PR_SET_PDEATHSIG, SIGKILL) || getppid() != parent))
		_exit(1);
	return child;
}

int reap(pid_t child)
{
	int status;

	WAIT_UNTIL(waitpid(child, &status, WNOHANG) == child);
	return status;
}

/* A child that had already ended, as by a failed MUST, fails its parent here. */
void kill_child(pid_t child)
{
	kill(child, SIGKILL);
	MUST(reap(child) == SIGKILL);
}

void pin_to(int cpu)
{
	cpu_set_t set;

	CPU_ZERO(&set);
	CPU_SET(cpu, &set);
	MUST(!sched_setaffinity(0, sizeof(set), &set));
}

void *shared_memory(size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);

	MUST(memory != MAP_FAILED);
	return memory;
}
