// SPDX-License-Identifier: GPL-2.0
/*
 * One thread serves eight jobs that share two units of a semaphore. Each job is
 * a chain of down, a pause that stands for work, and up; the thread never blocks
 * on any one of them.
 */
#include <err.h>
#include <errno.h>
#include <stdio.h>

#include <libsyncdemo-uring.h>

#define JOBS 8

enum step {
	DOWN,
	WORK,
	UP,
	STEPS
};

static int must(int result, const char *what)
{
	if (result < 0)
		errx(1, "%s: %s", what, syncdemo_strerror(result));
	return result;
}

static void queue_job(struct io_uring *ring, int seat, unsigned int job)
{
	static struct __kernel_timespec work = { .tv_nsec = 10000000 };

	for (enum step step = DOWN; step < STEPS; step++) {
		struct io_uring_sqe *sqe = io_uring_get_sqe(ring);

		if (step == WORK)
			io_uring_prep_timeout(sqe, &work, 0, IORING_TIMEOUT_ETIME_SUCCESS);
		else
			syncdemo_prep_call(sqe, seat,
					   step == DOWN ? SYNCDEMO_IOC_DOWN : SYNCDEMO_IOC_UP,
					   NULL);
		io_uring_sqe_set_flags(sqe, step == UP ? 0 : IOSQE_IO_LINK);
		io_uring_sqe_set_data64(sqe, job * STEPS + step);
	}
}

int main(void)
{
	struct syncdemo_create request = { .algorithm = "semaphore", .seats = JOBS, .value = 2 };
	int pool = must(syncdemo_create(must(syncdemo_open(), "open"), &request), "create");
	struct io_uring ring;

	errno = -io_uring_queue_init(JOBS * STEPS, &ring, 0);
	if (errno)
		err(1, "io_uring is not available");
	must(syncdemo_ring_allow_waits(&ring, JOBS), "workers");

	for (unsigned int job = 0; job < JOBS; job++)
		queue_job(&ring, must(syncdemo_join(pool, NULL), "join"), job);
	must(io_uring_submit(&ring), "submit");

	for (unsigned int left = JOBS * STEPS; left; left--) {
		struct io_uring_cqe *cqe;
		unsigned int tag;

		must(io_uring_wait_cqe(&ring, &cqe), "wait");
		tag = io_uring_cqe_get_data64(cqe);
		if (tag % STEPS != WORK) {
			must(cqe->res, "job");
			printf("job %u %s\n", tag / STEPS, tag % STEPS == DOWN ? "starts" : "ends");
		}
		io_uring_cqe_seen(&ring, cqe);
	}
	return 0;
}
