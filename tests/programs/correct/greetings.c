// SPDX-License-Identifier: GPL-2.0
// ok: --outputs
// prints ["begin\nA\nB\nend\n", "begin\nB\nA\nend\n"]
#include "../course.h"

static void *greet(void *name)
{
	printf("%s\n", (char *)name);
	return NULL;
}

int main(int argc, char *argv[])
{
	pthread_t a, b;

	if (argc != 1) {
		fprintf(stderr, "usage: %s\n", argv[0]);
		exit(1);
	}
	printf("begin\n");
	Pthread_create(&a, greet, "A");
	Pthread_create(&b, greet, "B");
	Pthread_join(a, NULL);
	Pthread_join(b, NULL);
	printf("end\n");
	return 0;
}
