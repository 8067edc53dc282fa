/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The C library, as a program under the checker has it. Locks and the like keep their
 * state in the program's own memory, where all zeroes is what the static initializers give.
 */
#ifndef SYNCDEMO_LIBRARY_H
#define SYNCDEMO_LIBRARY_H

#include <pthread.h>
#include <stdarg.h>

#include "check/program/process/access.h"
#include "check/program/process/witness.h"

/* It lasts until the next call, so a service that does not return leaks nothing. */
char *scratch_text(size_t size);

/* Defines @name, whose last named parameter is "format", as @call with a list of "arguments". */
#define DEFINE_VARIADIC(name, call, ...)     \
	static int name(__VA_ARGS__, ...)    \
	{                                    \
		va_list arguments;           \
		int result;                  \
                                             \
		va_start(arguments, format); \
		result = call;               \
		va_end(arguments);           \
		return result;               \
	}

extern const struct service thread_services[], mutex_services[], condition_services[],
	rwlock_services[], semaphore_services[], c11_thread_services[], caller_services[],
	memory_services[], string_services[], stdio_services[], scanning_services[],
	time_services[], process_services[], cancel_services[], calendar_services[];

/* Stores a result through one of the program's pointers. */
#define PUT(pointer, value)                                 \
	do {                                                \
		plain_write((pointer), sizeof(*(pointer))); \
		*(pointer) = (value);                       \
	} while (0)

/* Sets errno, and gives -1. */
int fail_with(int error);

/* The function that the program has called. */
static inline const char *called(void)
{
	return crossing.service->name;
}

/* waits.c */
enum patience {
	WAITS,
	TRIES,
	TIMES_OUT,
};

/* Gives 0 once @object is @available, or the error of an attempt that fails. */
int await_object(enum want want, void *object, size_t size, bool available, enum patience patience,
		 const struct timespec *deadline);
void take_turn_to_unlock(void);
bool is_deadline(const struct timespec *deadline);
__printf(2, 3) _Noreturn void misuse(unsigned int also, const char *format, ...);

/* A bit for each thread that is asleep on @object. */
u64 sleepers_on(enum want want, const void *object);
void wake(struct thread *sleeper);

/* Takes a turn, in which it chooses @count of @threads, or all. */
u64 choose_threads(u64 threads, unsigned int count);

/* mutex.c */
int mutex_init_as(pthread_mutex_t *mutex, int kind);
int mutex_lock(pthread_mutex_t *mutex);
int mutex_trylock(pthread_mutex_t *mutex);
int mutex_timedlock(pthread_mutex_t *mutex, const struct timespec *deadline);
int mutex_unlock(pthread_mutex_t *mutex);
int mutex_destroy(pthread_mutex_t *mutex);

/* These take no turn. */
bool mutex_is_available(const pthread_mutex_t *mutex);
int mutex_take(pthread_mutex_t *mutex);
int mutex_give(pthread_mutex_t *mutex);
struct thread *mutex_owner(const pthread_mutex_t *mutex);
struct thread *spinlock_owner(const pthread_spinlock_t *lock);

/* What a thread that ends leaves to those who find its robust mutexes, and to the last. */
#define ESTATE ((uintptr_t)&process->threads)

/* rwlock.c */
struct thread *rwlock_blocker(const struct thread *waiter);

/* condition.c */
int condition_init(pthread_cond_t *condition);
int condition_wait(pthread_cond_t *condition, pthread_mutex_t *mutex);
int condition_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
			const struct timespec *deadline);
int condition_signal(pthread_cond_t *condition);
int condition_broadcast(pthread_cond_t *condition);
int condition_destroy(pthread_cond_t *condition);

/* threads.c */
int thread_create(pthread_t *handle, const pthread_attr_t *attributes, void *(*start)(void *),
		  void *argument);
int thread_join_for(pthread_t handle, void **result);
int thread_detach(pthread_t handle);
pthread_t thread_self(void);
int thread_equal(pthread_t a, pthread_t b);
struct thread *thread_of(pthread_t handle); /* or NULL */
int key_create(pthread_key_t *key, void (*destructor)(void *));
int key_delete(pthread_key_t key);
void *key_get(pthread_key_t key);
int key_set(pthread_key_t key, void *value);

/* cancel.c */
bool must_cancel(void);
_Noreturn void act_on_cancel(void); /* It has taken its turn. */
void cancel_if_asked(void); /* before a wait */
long offer_to_cancel(long result); /* where nothing else takes a turn; gives @result */

/* time.c */
int sleep_a_while(void);
int yield_cpu(void);

/* string.c. Reads a string, of up to @limit bytes, and gives its length. */
size_t read_string(const char *string, size_t limit);

/* The services that callers.c needs, each with its function. */
extern const struct service thread_ending, once_entering, once_leaving, exit_beginning, exit_ending,
	swapping, drawing, futex_call, jumping, cancel_offer, warning;
int end_thread(void *result);
int enter_once(int *once);
int leave_once(bool is_done);
int begin_exit(void);
int end_exit(int status);
int swap_elements(char *a, char *b, size_t size);
int draw_number(void);
long call_futex(long number, u32 *address, int operation, u32 value,
		const struct timespec *deadline, u32 bits);
int warn_with(const char *format, va_list arguments, bool names_error);
int long_jump(const void *buffer, int value);

/* callers.c */
void run_thread_body(void);
void exit_cancelled(void);

#endif /* SYNCDEMO_LIBRARY_H */
