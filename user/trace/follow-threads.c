// SPDX-License-Identifier: GPL-2.0
/*
 * Whose an event is: the names and lives of threads.
 */
#include <stdlib.h>

#include "follow.h"

#define TASK_NAME_SIZE 16

struct task {
	u32 pid, tid;
	char name[TASK_NAME_SIZE];
	bool listed; /* in the trace, as thread */
	u32 thread;
};

static struct task *get_task(struct follower *follower, u32 pid, u32 tid)
{
	struct task *task = map_get(&follower->tasks, tid, sizeof(*task));

	task->pid = pid;
	task->tid = tid;
	return task;
}

void follow_fork(struct follower *follower, u32 pid, u32 tid, u32 parent_tid)
{
	const struct task *parent = map_find(&follower->tasks, parent_tid);
	struct task *task = get_task(follower, pid, tid);

	task->listed = false;
	if (parent)
		memmove(task->name, parent->name, sizeof(task->name));
}

void follow_rename(struct follower *follower, u32 pid, u32 tid, const char *name)
{
	struct task *task = get_task(follower, pid, tid);

	snprintf(task->name, sizeof(task->name), "%s", name);
	if (task->listed) {
		struct trace_thread *thread = &follower->trace->threads[task->thread];

		free(thread->name);
		thread->name = valid_utf8(task->name);
	}
}

/* io_uring names each of its threads after the thread that it works for. */
static struct task *employer(struct follower *follower, struct task *task, const char *prefix)
{
	struct task *named;

	if (strncmp(task->name, prefix, strlen(prefix)) != 0)
		return task;
	named = map_find(&follower->tasks, strtoul(task->name + strlen(prefix), NULL, 10));
	return named && named->pid == task->pid ? named : task;
}

u32 follow_thread(struct follower *follower, const struct event *event)
{
	struct task *task = get_task(follower, event->pid, event->tid);

	task = employer(follower, employer(follower, task, "iou-wrk-"), "iou-sqp-");
	if (!task->listed) {
		task->thread = trace_add_thread(follower->trace, task->pid, task->tid, task->name);
		task->listed = true;
	}
	return task->thread;
}

u32 follow_other_thread(struct follower *follower, u32 tid)
{
	const struct task *task = tid ? map_find(&follower->tasks, tid) : NULL;

	return task ? follow_thread(follower, &(struct event){ .pid = task->pid, .tid = tid }) :
		      NOBODY;
}

void follow_exit(struct follower *follower, u32 tid, u64 time_ns)
{
	const struct task *task = map_find(&follower->tasks, tid);

	if (task && task->listed)
		*(u64 *)map_get(&follower->exits, task->thread, sizeof(u64)) = time_ns -
									       follower->first_ns;
}
