/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A command that runs under a lock. It takes three processes, all in the process
 * group that we were started in:
 *
 *	front		"syncdemo lock", which the caller waits for and signals
 *	 `- keeper	which nobody knows of, and so outlives a front that is killed
 *	     `- command
 *
 * The first two share the seat, and either can see the job through alone. The
 * command never has the seat, so nothing that it leaves behind can keep the lock.
 */
#ifndef SYNCDEMO_JOB_H
#define SYNCDEMO_JOB_H

#include <signal.h>
#include <stdatomic.h>

#include "common/usage.h"

/* As in a shell. */
#define EXIT_CANNOT_RUN 126
#define EXIT_NOT_FOUND 127

/* It has no "syncdemo" in it, for pkill to find. ps knows a keeper by it. */
#define KEEPER_NAME "lock-keeper"

/* Front and keeper send each other notes with this. It is delivered after all others. */
#define SIGNOTE SIGRTMAX

struct hold {
	int seat;
	unsigned int release; /* the operation that gives it up */
	bool after_death; /* of the holder before */
};

/* It lies in memory that all three share. */
struct job {
	struct hold hold;
	pid_t front;
	int tether[2]; /* a pipe that kills the command once front and keeper have both gone */
	atomic_int command; /* its pid; 0 until it exists */
	atomic_int stopped_by; /* the signal that has stopped the command, or 0 */
	atomic_bool not_run, released;
};

/* front.c. @command ends main()'s arguments. Gives its exit status, or dies of its signal. */
int run_job(const struct hold *hold, char *const command[]);

/* keeper.c. All signals are blocked. */
_Noreturn void keep_job(struct job *job, char *const command[]);

/* job.c */
void job_close_other_descriptors(const struct job *job);
void job_release(struct job *job, bool exited);

/* A note from the front says that it has had a signal, and from which process. */
static inline union sigval note_of_signal(const siginfo_t *info)
{
	return (union sigval){ .sival_int = info->si_pid << 8 | info->si_signo };
}

static inline int signal_in_note(union sigval note)
{
	return note.sival_int & 0xff;
}

static inline bool is_note(const siginfo_t *info, pid_t from)
{
	return info->si_signo == SIGNOTE && info->si_code == SI_QUEUE && info->si_pid == from;
}

#endif /* SYNCDEMO_JOB_H */
