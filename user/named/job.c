// SPDX-License-Identifier: GPL-2.0
/*
 * What the front and the keeper both do.
 */
#include <sys/param.h>
#include <unistd.h>

#include <libsyncdemo.h>

#include "job.h"

/* The rest are the command's alone: if it closes a pipe, the other end must notice. */
void job_close_other_descriptors(const struct job *job)
{
	int last = MAX(job->hold.seat, MAX(job->tether[0], job->tether[1]));

	for (int fd = 0; fd < last; fd++)
		if (fd != job->hold.seat && fd != job->tether[0] && fd != job->tether[1])
			close(fd);
	closefrom(last + 1);
}

/*
 * A seat that closes with the lock tells the next holder of a death. That is right
 * if a signal killed the command, or if it was to hear of one and never ran.
 */
void job_release(struct job *job, bool exited)
{
	bool death = !exited || (job->not_run && job->hold.after_death);

	if (!death && !atomic_exchange(&job->released, true))
		syncdemo_call(job->hold.seat, job->hold.release, NULL);
	close(job->hold.seat);
}
