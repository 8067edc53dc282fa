// SPDX-License-Identifier: GPL-2.0
// ok: -DTO_WRITE=pthread_rwlock_wrlock
// race-freedom: -DTO_WRITE=pthread_rwlock_rdlock
// says table\.version
/* Read locks do not order their holders. The spinlock guards the other field. */
#include "../together.h"

static pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spinlock;
static struct {
	int version, lookups;
} table;

static void *look_up(void *unused)
{
	if (pthread_rwlock_tryrdlock(&rwlock))
		pthread_rwlock_rdlock(&rwlock);
	assert(table.version <= 1);
	if (pthread_spin_trylock(&spinlock))
		pthread_spin_lock(&spinlock);
	table.lookups++;
	pthread_spin_unlock(&spinlock);
	pthread_rwlock_unlock(&rwlock);
	return NULL;
}

static void *update(void *unused)
{
	TO_WRITE(&rwlock);
	table.version++;
	pthread_rwlock_unlock(&rwlock);
	return NULL;
}

int main(void)
{
	pthread_spin_init(&spinlock, PTHREAD_PROCESS_PRIVATE);
	TOGETHER(look_up, look_up, update);
	assert(table.lookups == 2);
	assert(!pthread_spin_destroy(&spinlock) && !pthread_rwlock_destroy(&rwlock));
}
