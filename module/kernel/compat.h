/* SPDX-License-Identifier: GPL-2.0 */
/*
 * All that differs between kernels. Vendors backport, so each HAVE_ macro comes
 * from a probe of the kernel's headers or exports in Kbuild, not from a version.
 */
#ifndef SYNCDEMO_COMPAT_H
#define SYNCDEMO_COMPAT_H

#include <trace/events/lock.h>

#ifdef HAVE_URING_CMD_HEADER
#include <linux/io_uring/cmd.h>
#else
#include <linux/io_uring.h>
#endif

#ifdef HAVE_URING_CMD_SQE
#define compat_uring_cmd_area(command) ((const void *)(command)->sqe->cmd)
#else
#define compat_uring_cmd_area(command) ((command)->cmd)
#endif

/*
 * What a command returns for @result. Linux 6.1 takes a positive one for a failure,
 * or in a worker never completes it. That leaves no mark in the headers, so all
 * kernels whose completion call is as old as that one's get their result through it.
 */
static inline int compat_uring_result(struct io_uring_cmd *cmd, int result, unsigned int flags)
{
	if (result <= 0)
		return result;
#if defined(HAVE_URING_DONE_FLAGS)
	io_uring_cmd_done(cmd, result, 0, flags);
	result = -EIOCBQUEUED;
#elif defined(HAVE_URING_DONE_PLAIN)
	io_uring_cmd_done(cmd, result, 0);
	result = -EIOCBQUEUED;
#endif
	return result;
}

#ifdef HAVE_CONTENTION_TRACEPOINTS
#define compat_contention_begin(lock, flags) trace_contention_begin(lock, flags)
#define compat_contention_end(lock, result) trace_contention_end(lock, result)
#else
static inline void compat_contention_begin(void *lock, unsigned int flags)
{
}

static inline void compat_contention_end(void *lock, int result)
{
}
#endif

#endif /* SYNCDEMO_COMPAT_H */
