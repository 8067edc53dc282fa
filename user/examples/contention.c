// SPDX-License-Identifier: GPL-2.0
/*
 * Something to trace: four threads share a fair lock, and four an unfair one.
 * Each thread comes straight back for more. At the fair lock they form a convoy;
 * at the unfair one the last holder wins again, and the others starve.
 * The argument is how many milliseconds to run.
 */
#include <err.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <libsyncdemo.h>

#define THREADS 4
#define WORK_US 200

struct worker {
	pthread_t thread;
	int seat;
	uint64_t deadline;
};

static void *work(void *argument)
{
	const struct worker *worker = argument;

	prctl(PR_SET_NAME, "worker");
	while (syncdemo_after(0) < worker->deadline) {
		if (syncdemo_acquire(worker->seat, SYNCDEMO_FOREVER))
			errx(1, "cannot acquire");
		usleep(WORK_US);
		syncdemo_release(worker->seat);
	}
	return NULL;
}

int main(int argc, char *argv[])
{
	static const struct syncdemo_create locks[] = {
		{ .algorithm = "ticket", .label = "fair", .seats = THREADS },
		{ .algorithm = "tas", .label = "unfair", .seats = THREADS },
	};
	uint64_t deadline =
		syncdemo_after(1000000 * (argc > 1 ? strtoull(argv[1], NULL, 10) : 300));
	struct worker workers[2 * THREADS];
	int device = syncdemo_open(), lock = -1;

	if (device < 0)
		errx(1, "%s", syncdemo_strerror(device));
	for (int i = 0; i < 2 * THREADS; i++) {
		const struct syncdemo_create *request = &locks[i / THREADS];
		struct worker *worker = &workers[i];

		if (i % THREADS == 0)
			lock = syncdemo_create(device, request);
		*worker = (struct worker){ .deadline = deadline };
		worker->seat = lock < 0 ? lock : syncdemo_join(lock, NULL);
		if (worker->seat < 0)
			errx(1, "%s: %s", request->algorithm, syncdemo_strerror(worker->seat));
		if (pthread_create(&worker->thread, NULL, work, worker))
			errx(1, "cannot start a thread");
	}
	for (int i = 0; i < 2 * THREADS; i++)
		pthread_join(workers[i].thread, NULL);
	return 0;
}
