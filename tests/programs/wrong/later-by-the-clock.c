// SPDX-License-Identifier: GPL-2.0
// assertions:
// ok: --memory sc
/* A later time does not make an earlier store visible. */
#include <time.h>
#include "../together.h"

static atomic_int flag;
static time_t stored, loaded;
static int seen;

static void *store(void *unused)
{
	atomic_store_explicit(&flag, 1, relaxed);
	stored = time(NULL);
	return NULL;
}

static void *load(void *unused)
{
	loaded = time(NULL);
	seen = atomic_load_explicit(&flag, relaxed);
	return NULL;
}

int main(void)
{
	TOGETHER(store, load);
	assert(seen || loaded <= stored);
}
