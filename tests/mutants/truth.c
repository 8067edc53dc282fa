// SPDX-License-Identifier: GPL-2.0
/*
 * Usage: truth FILE.so THREADS run|replay
 *
 * Runs a lock or a barrier on plain memory, with real arithmetic and none of the checker's
 * code, and prints each property that it sees broken. "run" schedules the threads at
 * random. "replay" takes the lines "THREAD ACTION BEFORE VALUE" of a counterexample from
 * stdin, with "loop" before those that repeat, and fails if it cannot follow them.
 */
#include <dlfcn.h>
#include <stdlib.h>
#include <ucontext.h>

#include "algorithm.h"

#define MAX_THREADS 3
#define MAX_LOOP 10000
#define EPISODES 12
#define LONG_EPISODE 30000
#define STEPS_TO_HANG 5000
#define LAPS 500

static struct thread {
	struct seat seat;
	ucontext_t context;
	const char *action; /* the one that it is about to take */
	bool busy, queued, got_through;
	unsigned int ahead; /* the threads that were queued when it began */
	unsigned int round;
	char stack[65536];
} threads[MAX_THREADS];

static const struct algorithm *algorithm;
static struct shared *shared;
static unsigned int thread_count, inside, leaders[2], left[2], before, after;
static unsigned long steps_since_turn;
static ucontext_t scheduler;
static bool guarded, overtaken;

static _Noreturn void broken(const char *property)
{
	printf("%s\n%s", property, overtaken ? "fifo\n" : "");
	exit(0);
}

static void pause_before(struct seat *seat, const char *action)
{
	struct thread *me = &threads[seat->index];

	me->action = action;
	swapcontext(&me->context, &scheduler);
	for (unsigned int i = 0; i < thread_count && !me->busy; i++)
		me->ahead |= (threads[i].busy && threads[i].queued) << i;
	me->busy = true;
	before = 0;
	after = 0;
}

static unsigned int put(word *w, unsigned int value)
{
	before = w->value;
	after = value;
	w->value = value;
	return before;
}

unsigned int env_load(struct seat *seat, const word *w, const struct site *site)
{
	pause_before(seat, "load");
	return put((word *)w, w->value);
}

void env_store(struct seat *seat, word *w, unsigned int value, const struct site *site)
{
	pause_before(seat, "store");
	put(w, value);
}

unsigned int env_exchange(struct seat *seat, word *w, unsigned int value, const struct site *site)
{
	pause_before(seat, "exchange");
	return put(w, value);
}

unsigned int env_fetch_add(struct seat *seat, word *w, unsigned int delta, const struct site *site)
{
	pause_before(seat, "add");
	return put(w, w->value + delta);
}

unsigned int env_fetch_inc(struct seat *seat, word *w, const struct site *site)
{
	return env_fetch_add(seat, w, 1, site);
}

bool env_cas(struct seat *seat, word *w, unsigned int expected, unsigned int value,
	     const struct site *site)
{
	pause_before(seat, "cas");
	return put(w, w->value == expected ? value : w->value) == expected;
}

void env_fence(struct seat *seat, const struct site *site)
{
}

void env_delay(struct seat *seat, unsigned int spins, const struct site *site)
{
}

unsigned int env_wrap(unsigned int count)
{
	return count;
}

unsigned int env_recall(struct seat *seat, const word *w, const struct site *site)
{
	return w->value;
}

void env_remember(struct seat *seat, word *w, unsigned int value, const struct site *site)
{
	w->value = value;
}

void env_preset(word *w, unsigned int value)
{
	w->value = value;
}

void env_await_begin(struct seat *seat, enum wait_mode mode, const struct site *site)
{
	threads[seat->index].queued |= !threads[seat->index].got_through;
}

int env_await_next(struct seat *seat, bool holds)
{
	return !holds;
}

int env_await_value(struct seat *seat, const word *w, unsigned int value, const struct site *site)
{
	env_await_begin(seat, WAIT_ABANDONABLE, site);
	while (env_load(seat, w, site) != value)
		;
	return 0;
}

int env_retry(struct seat *seat, const struct site *site)
{
	env_await_begin(seat, WAIT_ABANDONABLE, site);
	return 0;
}

void env_guard_enter(struct seat *seat, const struct site *site)
{
	do
		pause_before(seat, "guard-enter");
	while (guarded);
	guarded = true;
}

void env_guard_leave(struct seat *seat, const struct site *site)
{
	guarded = false;
}

static unsigned int turns_taken; /* a bit for each thread */

static void get_through(struct thread *me)
{
	steps_since_turn = 0;
	turns_taken |= 1U << me->seat.index;
	overtaken |= me->ahead && algorithm->kind == SYNCDEMO_KIND_LOCK;
	me->queued = false;
	me->got_through = true;
	for (unsigned int i = 0; i < thread_count; i++)
		threads[i].ahead &= ~(1U << me->seat.index);
}

static void use_lock(struct thread *me)
{
	algorithm->lock.acquire(shared, &me->seat);
	if (!me->busy)
		pause_before(&me->seat, "work");
	get_through(me);
	if (++inside > 1)
		broken("exclusion");
	pause_before(&me->seat, "work");
	inside--;
	algorithm->lock.release(shared, &me->seat);
}

static void use_barrier(struct thread *me)
{
	unsigned int side;
	bool leads;

	pause_before(&me->seat, "work");
	side = ++me->round % 2;
	leads = algorithm->barrier.arrive(shared, &me->seat, me->round);
	algorithm->barrier.wait(shared, &me->seat, me->round);
	get_through(me);
	for (unsigned int i = 0; i < thread_count; i++)
		if (threads[i].round < me->round)
			broken("no-early-exit");
	leaders[side] += leads;
	left[side] = (left[side] + 1) % thread_count;
	if (leaders[side] > 1 || (!left[side] && !leaders[side]))
		broken("one-leader");
	leaders[side] *= !!left[side];
}

static void play(int index)
{
	for (struct thread *me = &threads[index];;) {
		if (algorithm->kind == SYNCDEMO_KIND_LOCK)
			use_lock(me);
		else
			use_barrier(me);
		me->busy = false;
		me->got_through = false;
		me->ahead = 0;
	}
}

static void step(unsigned int index)
{
	steps_since_turn++;
	swapcontext(&scheduler, &threads[index].context);
}

static void begin(void)
{
	free(shared);
	shared = calloc(algorithm->size + algorithm->size_per_seat * ring_size(thread_count), 1);
	if (algorithm->init)
		algorithm->init(shared, &(struct setup){ .seats = thread_count });
	memset(threads, 0, sizeof(threads));
	memset(leaders, 0, sizeof(leaders));
	memset(left, 0, sizeof(left));
	inside = 0;
	guarded = false;
	for (unsigned int i = 0; i < thread_count; i++) {
		struct thread *each = &threads[i];

		each->seat = (struct seat){ i, thread_count };
		getcontext(&each->context);
		each->context.uc_stack.ss_sp = each->stack;
		each->context.uc_stack.ss_size = sizeof(each->stack);
		makecontext(&each->context, (void (*)(void))play, 1, i);
		step(i);
	}
	steps_since_turn = 0;
}

/* In some episodes a lock's last thread stays outside for good. */
static void run_at_random(void)
{
	unsigned int seed = 1;

	for (unsigned int episode = 0; episode < EPISODES; episode++) {
		bool one_rests = algorithm->kind == SYNCDEMO_KIND_LOCK && episode % 4 == 3;
		unsigned int index = 0;

		begin();
		for (int i = episode ? 300 : LONG_EPISODE; i > 0 || steps_since_turn; i--) {
			if (rand_r(&seed) % (1 + episode % 3 * 3) == 0)
				index = rand_r(&seed) % (thread_count - one_rests);
			step(index);
			if (steps_since_turn > STEPS_TO_HANG)
				broken("progress");
		}
	}
}

struct line {
	unsigned int thread, before, value;
	char action[16];
};

static void follow(const struct line *line, bool with_values)
{
	if (line->thread >= thread_count || strcmp(threads[line->thread].action, line->action)) {
		printf("thread %u cannot %s\n", line->thread, line->action);
		exit(1);
	}
	step(line->thread);
	if (with_values && (before != line->before || after != line->value)) {
		printf("a %s gives %u -> %u, not %u -> %u\n", line->action, before, after,
		       line->before, line->value);
		exit(1);
	}
}

static void replay(void)
{
	static struct line loop[MAX_LOOP];
	unsigned int steppers = 0, starving = 0, busy = 0;
	bool looping = false;
	size_t length = 0;
	char text[128];

	begin();
	while (fgets(text, sizeof(text), stdin) && length < MAX_LOOP) {
		struct line *line = &loop[length];

		if (sscanf(text, "%u %15s %u %u", &line->thread, line->action, &line->before,
			   &line->value) == 4) {
			follow(line, true);
			length += looping;
		} else {
			looping = true;
			turns_taken = 0;
		}
	}
	for (size_t i = 0; i < LAPS * length; i++) {
		follow(&loop[i % length], false);
		steppers |= 1U << loop[i % length].thread;
	}
	for (unsigned int i = 0; i < thread_count; i++)
		busy |= (threads[i].busy || algorithm->kind == SYNCDEMO_KIND_BARRIER) << i;
	if (length && !(busy & ~steppers))
		starving = busy & ~turns_taken;
	printf("%s%s", starving ? "starvation-freedom\n" : "",
	       starving && !turns_taken ? "progress\n" : "");
}

int main(int argc, char *argv[])
{
	void *file = argc == 4 ? dlopen(argv[1], RTLD_NOW) : NULL;

	if (!file)
		return 2;
	algorithm = dlsym(file, "external_algorithm");
	thread_count = strtoul(argv[2], NULL, 10);
	if (!strcmp(argv[3], "run"))
		run_at_random();
	else
		replay();
	fputs(overtaken ? "fifo\n" : "", stdout);
	return 0;
}
