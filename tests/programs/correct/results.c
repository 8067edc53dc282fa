// SPDX-License-Identifier: GPL-2.0
// ok: --outputs -- -n 3 2.5
// prints ["3 parts, sum 15.00, root 3\n"]
/* Arguments on main's stack, results on the heap, attributes, getopt() and libm. */
#include <math.h>
#include <string.h>
#include "../course.h"

struct job {
	int index;
	double scale;
};

static void *work(void *argument)
{
	struct job job = *(struct job *)argument;
	double *result = malloc(sizeof(*result));

	*result = (job.index + 1) * job.scale;
	if (job.index % 2)
		pthread_exit(result);
	return result;
}

int main(int argc, char **argv)
{
	pthread_attr_t attributes;
	int count = 1, option;
	double sum = 0;

	while ((option = getopt(argc, argv, "n:")) != -1)
		if (option == 'n')
			count = strtol(optarg, NULL, 10);

	pthread_t threads[count];
	struct job jobs[count];

	pthread_attr_init(&attributes);
	pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_JOINABLE);
	pthread_attr_setscope(&attributes, PTHREAD_SCOPE_SYSTEM);
	pthread_attr_setstacksize(&attributes, 1 << 20);
	for (int i = 0; i < count; i++) {
		int err;

		jobs[i] = (struct job){ i, atof(argv[optind]) };
		err = pthread_create(&threads[i], &attributes, work, &jobs[i]);
		if (err) {
			fprintf(stderr, "pthread_create: %s\n", strerror(err));
			exit(EXIT_FAILURE);
		}
	}
	pthread_attr_destroy(&attributes);
	for (int i = 0; i < count; i++) {
		void *result;

		if (pthread_join(threads[i], &result))
			perror("pthread_join");
		sum += *(double *)result;
		free(result);
	}
	printf("%d parts, sum %.2f, root %d\n", count, sum, (int)sqrt(sum));
	pthread_exit(NULL);
}
