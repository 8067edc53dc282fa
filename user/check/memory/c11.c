// SPDX-License-Identifier: GPL-2.0
/*
 * C11 for the vocabulary, on the history that programs use. Loads acquire and stores
 * release, and among such accesses a full fence is as an update of one hidden word. An
 * update lies between two fences, so it may as well always meet the newest store.
 */
#include "check/history/history.h"
#include "c11.h"
#include "values.h"

#define FENCE_CHANNEL 4096
#define FIRST_ADDRESS (FENCE_CHANNEL + 8)

static struct values memory;
static struct intern states; /* each is the newest values, and then the past */
static struct outcome ways[HISTORY_MAX_OUTCOMES];
static unsigned int stepper;

static u32 state_of(u32 values, u32 past)
{
	states.width = 2;
	return intern(&states, (u32[]){ values, past }, 2);
}

static void begin(struct memory_state *first, unsigned int threads, unsigned int bound)
{
	values_begin(&memory);
	intern_clear(&states);
	history_begin(
		&(struct history_setup){ .rules = RULES_C11, .age = bound, .no_ledger = true });
	history_set_active((1ULL << threads) - 1);
	*first = (struct memory_state){ .id = state_of(0, 0) };
}

static void open_step(const struct memory_state *state, unsigned int thread)
{
	values_open(&memory, states.values[2 * state->id]);
	history_open(states.values[2 * state->id + 1], 0);
	stepper = thread;
}

static void close_step(struct memory_state *state)
{
	if (history_news.spoiled)
		fail("this uses too many words for --memory c11; use fewer --threads");
	state->id = state_of(values_close(&memory), history_close());
}

static struct atomic atomic_of(const struct access *access, enum atomic_op op, u32 operand)
{
	u64 address = FIRST_ADDRESS + 8ULL * access->slot;

	return (struct atomic){ .thread = stepper,
				.op = op,
				.order = __ATOMIC_ACQ_REL,
				.address = address,
				.size = sizeof(u32),
				.operand = operand,
				.base = address,
				.width = sizeof(u32),
				.latest = values_read(&memory, access->slot, access->initial) };
}

static unsigned int find_ways(const struct access *access, struct atomic *atomic)
{
	*atomic = atomic_of(access, access->kind == ACCESS_LOAD ? ATOMIC_LOAD : ATOMIC_STORE,
			    access->operand);
	return history_outcomes(atomic, ways);
}

static unsigned int outcomes(const struct access *access)
{
	struct atomic atomic;

	if (access->kind == ACCESS_LOAD || access->kind == ACCESS_STORE)
		return find_ways(access, &atomic);
	return access->kind != ACCESS_ENTER || !values_read(&memory, access->slot, access->initial);
}

static void full_fence(void)
{
	history_acquire(stepper, FENCE_CHANNEL);
	history_release(stepper, FENCE_CHANNEL);
}

static void update(const struct access *access)
{
	bool writes = access->kind != ACCESS_CAS || access->before == access->extra;
	struct atomic atomic = atomic_of(access, writes ? ATOMIC_EXCHANGE : ATOMIC_LOAD,
					 access->after);

	full_fence();
	history_perform(&atomic, &(struct outcome){ .position = history_newest(atomic.base),
						    .stored = access->after,
						    .writes = writes });
	full_fence();
}

static void load_or_store(struct access *access, unsigned int way)
{
	static char remark[96];
	struct atomic atomic;

	find_ways(access, &atomic);
	history_perform(&atomic, &ways[way]);
	access->before = ways[way].before;
	access->after = ways[way].after;
	access->stale = ways[way].missed;
	if (!access->stale)
		return;
	snprintf(remark, sizeof(remark),
		 access->kind == ACCESS_LOAD ? "an older value: it misses the store of %u" :
					       "other threads see this come before the store of %u",
		 (u32)ways[way].next_value);
	access->remark = remark;
}

static void perform(struct access *access, unsigned int way)
{
	if (access->kind == ACCESS_FENCE) {
		full_fence();
		return;
	}
	access->stale = false;
	access->before = values_read(&memory, access->slot, access->initial);
	access->after = access_result(access, access->before);
	if (access->kind == ACCESS_LOAD || access->kind == ACCESS_STORE)
		load_or_store(access, way);
	else if (access->kind == ACCESS_ENTER)
		history_acquire(stepper, atomic_of(access, ATOMIC_LOAD, 0).base);
	else if (access->kind == ACCESS_LEAVE)
		history_release(stepper, atomic_of(access, ATOMIC_LOAD, 0).base);
	else
		update(access);
	if (access->kind != ACCESS_LOAD && !access->stale)
		values_write(&memory, access->slot, access->initial, access->after);
}

static u32 latest(const struct memory_state *state, u32 slot, u32 initial)
{
	return values_at(&memory, states.values[2 * state->id], slot, initial);
}

static bool bound_reached(void)
{
	return history_news.bound_reached;
}

static size_t bytes(void)
{
	return intern_bytes(&memory.sets) + intern_bytes(&states) + history_bytes();
}

const struct memory_model c11_memory = {
	.name = "c11",
	.bound = { "stale_stores", "for loads that miss up to %u stores", 1, HISTORY_MAX_AGE },
	.begin = begin,
	.open = open_step,
	.outcomes = outcomes,
	.perform = perform,
	.close = close_step,
	.latest = latest,
	.bound_reached = bound_reached,
	.bytes = bytes,
};
