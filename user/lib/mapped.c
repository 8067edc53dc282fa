// SPDX-License-Identifier: GPL-2.0
/*
 * Mapped locks: all but the free path, which is inline in the header.
 */
#include <errno.h>
#include <sys/mman.h>

#include "libsyncdemo.h"

static int check_pair(int object, int seat)
{
	struct syncdemo_state of_object, of_seat;
	int err = syncdemo_query(object, &of_object, NULL, 0) ?:
			  syncdemo_query(seat, &of_seat, NULL, 0);

	if (err)
		return err;
	if (!(of_object.flags & SYNCDEMO_STATE_MAPPED))
		return -ENODEV;
	if (of_object.id != of_seat.id || of_object.seat != SYNCDEMO_NO_SEAT ||
	    of_seat.seat == SYNCDEMO_NO_SEAT)
		return -EINVAL;
	return 0;
}

int syncdemo_attach(struct syncdemo_attachment *lock, int object, int seat)
{
	int number = check_pair(object, seat) ?: syncdemo_call(seat, SYNCDEMO_IOC_ATTACH, NULL);
	void *gate;

	*lock = (struct syncdemo_attachment){ .seat = -1 };
	if (number < 0)
		return number;
	gate = mmap(NULL, sizeof(*lock->gate), PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE,
		    object, 0);
	if (gate == MAP_FAILED)
		return -errno;
	*lock = (struct syncdemo_attachment){ .gate = gate, .seat = seat, .number = number };
	return 0;
}

void syncdemo_detach(struct syncdemo_attachment *lock)
{
	if (lock->gate)
		munmap(lock->gate, sizeof(*lock->gate));
	lock->gate = NULL;
}

int syncdemo_lock_contended(struct syncdemo_attachment *lock, uint64_t until)
{
	return syncdemo_acquire(lock->seat, until);
}
