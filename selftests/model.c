// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded random sequences of calls that never wait, against a model of the
 * rules. Between them they meet EPERM, EDEADLK, EAGAIN, EOWNERDEAD, EOVERFLOW
 * and undo in every order.
 */
#include "lib/harness.h"

#define SEATS 3
#define STEPS 400

DEVICE_FIXTURE(model);

struct lock_model {
	unsigned int holder, depth;
	bool owner_died;
};

static int model_acquire(struct lock_model *lock, unsigned int seat)
{
	bool owner_died = lock->owner_died;

	if (lock->depth && lock->holder != seat)
		return -EAGAIN;
	if (lock->depth && !(subject.traits & SYNCDEMO_TRAIT_RECURSIVE))
		return -EDEADLK;
	*lock = (struct lock_model){ .holder = seat, .depth = lock->depth + 1 };
	return owner_died ? -EOWNERDEAD : 0;
}

static int model_release(struct lock_model *lock, unsigned int seat)
{
	if (lock->holder != seat)
		return -EPERM;
	if (!--lock->depth)
		lock->holder = SYNCDEMO_NO_SEAT;
	return 0;
}

CASE(model, locks)
{
	unsigned int seed = first_seed();

	for_each_algorithm(SYNCDEMO_KIND_LOCK) {
		struct lock_model model = { .holder = SYNCDEMO_NO_SEAT };
		unsigned int count = seats_near(SEATS);
		int lock = create(count), seats[count];

		for (unsigned int i = 0; i < count; i++)
			seats[i] = join(lock);
		for (int step = 0; step < STEPS; step++) {
			unsigned int i = rand_r(&seed) % count, move = rand_r(&seed) % 10;
			struct syncdemo_state state;

			if (move < 4) {
				ASSERT_EQ(model_acquire(&model, i),
					  try_call(seats[i], SYNCDEMO_IOC_ACQUIRE));
			} else if (move < 9) {
				ASSERT_EQ(model_release(&model, i),
					  call(seats[i], SYNCDEMO_IOC_RELEASE, NULL));
			} else {
				close(seats[i]);
				seats[i] = join(lock);
				if (model.holder == i)
					model = (struct lock_model){ SYNCDEMO_NO_SEAT, 0, true };
			}
			state = state_of(lock);
			ASSERT_EQ(model.holder, state.holder);
			ASSERT_EQ(model.owner_died ? SYNCDEMO_STATE_OWNER_DIED : 0, state.flags);
		}
	}
}

CASE(model, semaphores)
{
	unsigned int seed = first_seed();

	for_each_algorithm(SYNCDEMO_KIND_SEMAPHORE) {
		struct syncdemo_create request = request_for(SEATS);
		unsigned int limit = subject.max_value < 4 ? subject.max_value : 4, value = 1;
		unsigned int owed[SEATS] = {};
		int semaphore, seats[SEATS];

		request.value = value;
		request.max_value = limit;
		semaphore = create_from(&request);
		/* Seat 0 has no undo. */
		for (unsigned int i = 0; i < SEATS; i++)
			seats[i] = join_with(semaphore, i ? SYNCDEMO_JOIN_UNDO : 0);
		for (int step = 0; step < 4 * STEPS; step++) {
			unsigned int i = rand_r(&seed) % SEATS, move = rand_r(&seed) % 10;

			if (move < 5) {
				ASSERT_EQ(value ? 0 : -EAGAIN,
					  try_call(seats[i], SYNCDEMO_IOC_DOWN));
				owed[i] += value > 0;
				value -= value > 0;
			} else if (move < 9) {
				ASSERT_EQ(value < limit ? 0 : -EOVERFLOW,
					  call(seats[i], SYNCDEMO_IOC_UP, NULL));
				owed[i] -= value < limit && owed[i];
				value += value < limit;
			} else {
				close(seats[i]);
				seats[i] = join_with(semaphore, i ? SYNCDEMO_JOIN_UNDO : 0);
				if (i)
					value = value + owed[i] < limit ? value + owed[i] : limit;
				owed[i] = 0;
			}
			ASSERT_EQ(value, state_of(semaphore).value);
		}
	}
}

/* A barrier whose seats relay signals may keep one waiting that the model would let go. */
CASE(model, barriers)
{
	unsigned int seed = first_seed();

	for_each_algorithm(SYNCDEMO_KIND_BARRIER) {
		unsigned int arrived[SEATS] = {}, left[SEATS] = {}, leaders[STEPS + 1] = {};
		int barrier = create(SEATS), seats[SEATS];

		for (unsigned int i = 0; i < SEATS; i++)
			seats[i] = join(barrier);
		for (int step = 0; step < STEPS; step++) {
			unsigned int i = rand_r(&seed) % SEATS;
			int result = try_call(seats[i], SYNCDEMO_IOC_ARRIVE);
			bool complete = true;

			arrived[i] = left[i] + 1;
			for (unsigned int other = 0; other < SEATS; other++)
				complete &= arrived[other] >= arrived[i];
			if (result == -EAGAIN) {
				ASSERT_TRUE(!complete || strcmp(subject.name, "counter"));
				continue;
			}
			ASSERT_TRUE(complete && result >= 0);
			leaders[++left[i]] += result;
		}
		ASSERT_LT(2, left[0]);
		for (unsigned int round = 1; round < left[0]; round++)
			ASSERT_EQ(1, leaders[round]);
	}
}

CASE(model, a_semaphore_stops_at_the_largest_value)
{
	for_each_algorithm(SYNCDEMO_KIND_SEMAPHORE) {
		struct syncdemo_create request = request_for(1);
		int seat;

		request.value = subject.max_value - 1;
		seat = join(create_from(&request));
		ASSERT_EQ(0, call(seat, SYNCDEMO_IOC_UP, NULL));
		ASSERT_EQ(-EOVERFLOW, call(seat, SYNCDEMO_IOC_UP, NULL));
		ASSERT_EQ(subject.max_value, state_of(seat).value);
	}
}

TEST_HARNESS_MAIN
