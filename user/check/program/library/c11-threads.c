// SPDX-License-Identifier: GPL-2.0
/*
 * <threads.h>, whose objects are those of pthreads under other names.
 */
#include <threads.h>

#include "library.h"

static int result_of(int err)
{
	if (err == EBUSY)
		return thrd_busy;
	if (err == ETIMEDOUT)
		return thrd_timedout;
	return err ? thrd_error : thrd_success;
}

static int create(pthread_t *handle, void *(*start)(void *), void *argument)
{
	return result_of(thread_create(handle, NULL, start, argument));
}

static int join(pthread_t handle, int *result)
{
	void *value;

	thread_join_for(handle, &value);
	if (result)
		PUT(result, (int)(intptr_t)value);
	return thrd_success;
}

static int init(pthread_mutex_t *mutex, int type)
{
	return mutex_init_as(mutex, type & mtx_recursive ? PTHREAD_MUTEX_RECURSIVE : 0);
}

static int lock(pthread_mutex_t *mutex)
{
	return result_of(mutex_lock(mutex));
}

static int trylock(pthread_mutex_t *mutex)
{
	return result_of(mutex_trylock(mutex));
}

static int timedlock(pthread_mutex_t *mutex, const struct timespec *deadline)
{
	return result_of(mutex_timedlock(mutex, deadline));
}

static int unlock(pthread_mutex_t *mutex)
{
	return result_of(mutex_unlock(mutex));
}

static int wait_for_signal(pthread_cond_t *condition, pthread_mutex_t *mutex)
{
	return result_of(condition_wait(condition, mutex));
}

static int timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
		     const struct timespec *deadline)
{
	return result_of(condition_timedwait(condition, mutex, deadline));
}

_Static_assert(thrd_success == 0, "what cannot fail is used as it is");

const struct service c11_thread_services[] = {
	SUSPENDS("thrd_create", create, 3),
	SUSPENDS("thrd_join", join, 2),
	SUSPENDS("thrd_detach", thread_detach, 1),
	SERVICE("thrd_current", thread_self),
	SERVICE("thrd_equal", thread_equal),
	SERVICE("thrd_sleep", sleep_a_while),
	SERVICE("thrd_yield", yield_cpu),
	SERVICE("mtx_init", init),
	SERVICE("mtx_destroy", mutex_destroy),
	SUSPENDS("mtx_lock", lock, 1),
	SUSPENDS("mtx_trylock", trylock, 1),
	SUSPENDS("mtx_timedlock", timedlock, 2),
	SUSPENDS("mtx_unlock", unlock, 1),
	SERVICE("cnd_init", condition_init),
	SERVICE("cnd_destroy", condition_destroy),
	SUSPENDS("cnd_wait", wait_for_signal, 2),
	SUSPENDS("cnd_timedwait", timedwait, 3),
	SUSPENDS("cnd_signal", condition_signal, 1),
	SUSPENDS("cnd_broadcast", condition_broadcast, 1),
	SERVICE("tss_create", key_create),
	SUSPENDS("tss_delete", key_delete, 1),
	SERVICE("tss_get", key_get),
	SERVICE("tss_set", key_set),
	{},
};
