/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the three reader-writer locks share. Readers and writers each have a
 * queue, and the file that includes this settles who goes first by defining:
 *
 * READERS_PASS_WRITERS	a new reader joins other readers although a writer waits
 * READERS_FOLLOW_WRITER	a writer that leaves lets in the readers, not the next writer
 */
#ifndef SYNCDEMO_RWLOCK_H
#define SYNCDEMO_RWLOCK_H

#include "queue.h"

struct shared {
	word readers;
	word writing;
	struct queue waiting_readers;
	struct queue waiting_writers;
	struct place places[];
};

/* Runs in the guard after every change, and lets in whoever may now go. */
static inline void admit(struct shared *lock, struct seat *seat, bool readers_first)
{
	if (load(&lock->writing))
		return;
	if (readers_first || queue_empty(&lock->waiting_writers, seat)) {
		while (!queue_empty(&lock->waiting_readers, seat)) {
			store(&lock->readers, load(&lock->readers) + 1);
			queue_serve_first(&lock->waiting_readers, lock->places, seat);
		}
	}
	if (!load(&lock->readers) && !queue_empty(&lock->waiting_writers, seat)) {
		store(&lock->writing, true);
		queue_serve_first(&lock->waiting_writers, lock->places, seat);
	}
}

static inline int queue_for(struct shared *lock, struct seat *seat, struct queue *queue)
{
	guard_enter(seat);
	queue_append(queue, lock->places, seat);
	admit(lock, seat, READERS_PASS_WRITERS);
	guard_leave(seat);
	return queue_await(lock->places, seat);
}

static inline bool give_up(struct shared *lock, struct seat *seat, struct queue *queue)
{
	bool served;

	guard_enter(seat);
	served = queue_withdraw(queue, lock->places, seat);
	admit(lock, seat, READERS_PASS_WRITERS);
	guard_leave(seat);
	return served;
}

static inline int reader_acquire(struct shared *lock, struct seat *seat)
{
	return queue_for(lock, seat, &lock->waiting_readers);
}

static inline void reader_release(struct shared *lock, struct seat *seat)
{
	guard_enter(seat);
	store(&lock->readers, load(&lock->readers) - 1);
	admit(lock, seat, READERS_PASS_WRITERS);
	guard_leave(seat);
}

static inline bool reader_withdraw(struct shared *lock, struct seat *seat)
{
	return give_up(lock, seat, &lock->waiting_readers);
}

static inline int writer_acquire(struct shared *lock, struct seat *seat)
{
	return queue_for(lock, seat, &lock->waiting_writers);
}

static inline void writer_release(struct shared *lock, struct seat *seat)
{
	guard_enter(seat);
	store(&lock->writing, false);
	admit(lock, seat, READERS_FOLLOW_WRITER);
	guard_leave(seat);
}

static inline bool writer_withdraw(struct shared *lock, struct seat *seat)
{
	return give_up(lock, seat, &lock->waiting_writers);
}

#define RWLOCK                                                                                 \
	.kind = SYNCDEMO_KIND_RWLOCK, SHARED_PER_SEAT(places), .lock.acquire = writer_acquire, \
	.lock.release = writer_release, .lock.withdraw = writer_withdraw,                      \
	.reader.acquire = reader_acquire, .reader.release = reader_release,                    \
	.reader.withdraw = reader_withdraw

#endif /* SYNCDEMO_RWLOCK_H */
