/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the selftests share: raw ioctls, calls that wait in the background, and
 * walks over the module's catalogue. Results are negative errno values.
 */
#ifndef SELFTESTS_HELPERS_H
#define SELFTESTS_HELPERS_H

#include <errno.h>
#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <syncdemo.h>
#include <unistd.h>

#define MS 1000000ULL
#define SECOND (1000 * MS)

/* How long a thing that must happen may take, on a busy and emulated machine. */
#define PATIENCE (60 * SECOND)
#define TEST_SECONDS 600

#define BAD_POINTER ((void *)8)

/* An assertion for helpers, threads and children, which the harness's cannot serve. */
#define MUST(condition) ((condition) ? (void)0 : give_up(__FILE__, __LINE__, #condition))

#define WAIT_UNTIL(condition)                                                \
	for (uint64_t wait_limit = now() + PATIENCE; !(condition);) {        \
		if (now() > wait_limit)                                      \
			give_up(__FILE__, __LINE__, "in time: " #condition); \
		usleep(200);                                                 \
	}

/*
 * Walks the correct algorithms of a kind, or of all kinds given 0, with each in
 * turn as the subject. Every step closes the descriptors that the last opened.
 */
#define for_each_algorithm(kind) for (__u32 next_index = 0; next_algorithm(&next_index, kind);)

extern int device;
extern unsigned int policy; /* of the objects that create() makes */
extern struct syncdemo_algorithm subject;

_Noreturn void give_up(const char *file, int line, const char *condition);
uint64_t now(void);
bool is_debug_kernel(void);
unsigned int setting(const char *variable, unsigned int usual); /* from the environment */
unsigned int first_seed(void); /* $SYNCDEMO_SEED, or 1 */
int write_text(const char *path, const char *text);
long read_number(const char *path);
void report_count(const char *what, unsigned int count); /* "make soak" adds these up */

long module_users(void); /* the references that keep it loaded */
int open_device(void);
bool next_algorithm(__u32 *index, unsigned int kind);
void choose(const char *algorithm); /* makes it the subject */
unsigned int seats_near(unsigned int wanted); /* that the subject allows */

int call(int fd, unsigned int command, const void *argument);
int try_call(int seat, unsigned int command);
int call_until(int seat, unsigned int command, uint64_t deadline);

/* These must succeed. Objects run the subject. */
struct syncdemo_create request_for(unsigned int seats);
int create_from(const struct syncdemo_create *request);
int create(unsigned int seats);
int join_with(int object, unsigned int flags);
int join(int object);
struct syncdemo_state state_of(int fd);
struct syncdemo_seat_state seat_state(int fd, unsigned int index);
void await_waiters(int object, unsigned int count);
const char *fdinfo(int fd); /* which lasts until the next call */

/* An operation in a thread of its own. */
struct waiter {
	pthread_t thread;
	int seat;
	unsigned int command;
	void *argument;
	int result;
	atomic_bool done;
};

void start_call(struct waiter *waiter, int seat, unsigned int command);
void start_call_with(struct waiter *waiter, int seat, unsigned int command, void *argument);
void start_waiting(struct waiter *waiter, int seat, unsigned int command); /* and see it wait */
int finish_call(struct waiter *waiter);
void interrupt(struct waiter *waiter, int sa_flags); /* returns once the handler has run */

/* Runs work(0) to work(count - 1) side by side. */
void run_threads(unsigned int count, void (*work)(unsigned int me, void *context), void *context);

pid_t fork_child(void); /* which dies with its parent */
int reap(pid_t child); /* gives its wait status */
void kill_child(pid_t child);
void *shared_memory(size_t size);
void pin_to(int cpu);

#endif /* SELFTESTS_HELPERS_H */
