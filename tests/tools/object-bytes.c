// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: object-bytes CGROUP/memory.current ALGORITHM SEATS...
 *
 * Prints what this process's cgroup is charged for one object of each size.
 */
#include <stdlib.h>

#include "common/usage.h"
#include "libsyncdemo.h"

/* The kernel charges in batches, which only many objects outweigh. */
#define OBJECTS 256

static long charged(const char *path)
{
	FILE *file = fopen(path, "re");
	char text[32];

	if (!file || !fgets(text, sizeof(text), file))
		fail("cannot read %s", path);
	fclose(file);
	return strtol(text, NULL, 10);
}

int main(int argc, char *argv[])
{
	int device = syncdemo_open();

	for (int i = 3; i < argc; i++) {
		struct syncdemo_create request = { .seats = strtoul(argv[i], NULL, 10) };
		long before = charged(argv[1]);

		snprintf(request.algorithm, sizeof(request.algorithm), "%s", argv[2]);
		for (int made = 0; made < OBJECTS; made++)
			if (syncdemo_create(device, &request) < 0)
				fail("cannot create %s", argv[2]);
		printf("%u seats: %ld bytes\n", request.seats,
		       (charged(argv[1]) - before) / OBJECTS);
	}
	return 0;
}
