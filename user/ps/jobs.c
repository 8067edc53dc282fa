// SPDX-License-Identifier: GPL-2.0
/*
 * "syncdemo lock" holds for as long as its command runs. So if that command can do
 * nothing until one thread somewhere below it has got another object, that thread
 * is in effect the holder, and a deadlock can pass through it.
 */
#include <stdlib.h>

#include "census.h"
#include "threads.h"
#include "trace/containers.h"

struct family_tree {
	struct kinship {
		unsigned int pid, parent;
	} * processes;
	size_t count;
};

/* What the threads below one keeper are doing. */
struct activity {
	unsigned int waiters, last_waiter;
	bool other; /* some thread may go on by itself */
};

static struct family_tree read_family_tree(void)
{
	DIR *processes = list_processes();
	struct family_tree tree = {};
	struct thread_status status;
	unsigned int pid;

	while ((pid = next_id(processes)))
		if (read_thread_status(pid, &status))
			*APPEND(tree.processes, tree.count) = (struct kinship){ pid,
										status.parent };
	closedir(processes);
	return tree;
}

static bool waits_for_object(const struct census *census, unsigned int tid)
{
	for (size_t i = 0; i < census->count; i++) {
		const struct sighting *object = &census->objects[i];

		for (unsigned int seat = 0; seat < object->state.seats; seat++)
			if (object->seats[seat].tid == tid &&
			    object->seats[seat].flags & SYNCDEMO_SEAT_WAITING)
				return true;
	}
	return false;
}

/* Is it asleep where shells, pipelines and we ourselves wait for another process? */
static bool waits_for_relative(unsigned int tid)
{
	static const char *const places[] = { "do_wait", "pipe_read", "sigsuspend",
					      "sigtimedwait" };
	char function[128];

	if (!read_thread_file(tid, "wchan", function, sizeof(function)))
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(places); i++)
		if (strstr(function, places[i]))
			return true;
	return false;
}

static void watch_process(const struct census *census, unsigned int pid, struct activity *activity)
{
	DIR *threads = list_threads(pid);
	struct thread_status status;
	unsigned int tid;

	activity->other |= !threads;
	while (!activity->other && (tid = next_id(threads))) {
		if (waits_for_object(census, tid)) {
			activity->waiters++;
			activity->last_waiter = tid;
		} else if (!waits_for_relative(tid)) {
			activity->other = !read_thread_status(tid, &status) || !status.ended;
		}
	}
	if (threads)
		closedir(threads);
}

/* With two waiters, there is no telling which of them the command needs. */
static unsigned int find_sole_waiter(const struct census *census, const struct family_tree *tree,
				     unsigned int command)
{
	unsigned int *queue = xcalloc(tree->count + 1, sizeof(*queue));
	struct activity activity = {};
	size_t count = 1;

	queue[0] = command;
	for (size_t at = 0; at < count && !activity.other; at++) {
		watch_process(census, queue[at], &activity);
		for (size_t i = 0; i < tree->count && count <= tree->count; i++)
			if (tree->processes[i].parent == queue[at])
				queue[count++] = tree->processes[i].pid;
	}
	free(queue);
	return activity.waiters == 1 && !activity.other ? activity.last_waiter : 0;
}

static void find_job(const struct census *census, const struct family_tree *tree,
		     struct seen_job *job)
{
	struct thread_status status;

	for (size_t i = 0; i < tree->count; i++) {
		unsigned int pid = tree->processes[i].pid;

		if (tree->processes[i].parent != job->keeper || !read_thread_status(pid, &status))
			continue;
		job->command = pid;
		memcpy(job->name, status.name, sizeof(job->name));
		job->waiter = find_sole_waiter(census, tree, pid);
	}
}

void find_jobs(struct census *census)
{
	struct family_tree tree = {};

	for (size_t i = 0; i < census->count; i++) {
		const struct sighting *object = &census->objects[i];

		for (unsigned int seat = 0; seat < object->state.seats; seat++) {
			if (!object->jobs[seat].keeper)
				continue;
			if (!tree.count)
				tree = read_family_tree();
			find_job(census, &tree, &object->jobs[seat]);
		}
	}
	free(tree.processes);
}
