// SPDX-License-Identifier: GPL-2.0
/*
 * Whom a write wakes. Algorithms write no wake-ups: a sleeper is filed under
 * what it waits for, and a writer looks up the words that it wrote.
 *
 * No wake-up is lost, because each side has a fence between its write and its
 * read, and so at least one of them sees the other:
 *
 *	sleeper				writer
 *	join a list			write the word
 *	fence				fence
 *	test the condition		look at the lists
 *
 * Where one event admits one seat, as at a lock, only the first sleeper that
 * could go on is woken. It takes on a duty: once it has had its turn, or given
 * up, it looks for the next as if it had written the word itself.
 */
#include "runtime-object.h"

int sleepers_init(struct sleepers *sleepers, unsigned int seats)
{
	sleepers->bucket_count = ring_size(seats);
	sleepers->buckets = machine_alloc(sleepers->bucket_count * sizeof(*sleepers->buckets));
	if (!sleepers->buckets)
		return -ENOMEM;
	for (unsigned int i = 0; i < sleepers->bucket_count; i++)
		INIT_LIST_HEAD(&sleepers->buckets[i]);
	INIT_LIST_HEAD(&sleepers->any_write);
	INIT_LIST_HEAD(&sleepers->change);
	machine_lock_init(&sleepers->lock);
	return 0;
}

void sleepers_destroy(struct sleepers *sleepers)
{
	machine_free(sleepers->buckets);
}

/* Consecutive values of one word, as a ticket lock has, never share a bucket. */
static struct list_head *bucket(const struct sleepers *sleepers, const word *w, unsigned int value)
{
	unsigned int hash = ((unsigned int)(unsigned long)w * 0x9e3779b1U) >> 16;

	return &sleepers->buckets[(hash + value) & (sleepers->bucket_count - 1)];
}

static void add(struct seat *seat, enum sleep_list list, struct list_head *head)
{
	struct sleepers *sleepers = &seat->runtime->sleepers;

	parker_prepare(&seat->sleeper.parker);
	machine_lock(&sleepers->lock);
	seat->sleeper.list = list;
	list_add_tail(&seat->sleeper.link, head);
	WRITE_ONCE(sleepers->listed, sleepers->listed + 1);
	WRITE_ONCE(sleepers->unwoken, sleepers->unwoken + 1);
	machine_unlock(&sleepers->lock);
	machine_fence(); /* Be listed before testing; pairs with settle_wakeups(). */
}

void sleepers_add_for_value(struct seat *seat, const word *w, unsigned int value)
{
	seat->sleeper.watch.words[0] = w;
	seat->sleeper.watch.values[0] = value;
	add(seat, SLEEP_VALUE, bucket(&seat->runtime->sleepers, w, value));
}

/* For a seat that does not know yet which words its condition reads. */
void sleepers_add_for_any_write(struct seat *seat)
{
	seat->sleeper.watch.count = 0;
	add(seat, SLEEP_ANY_WRITE, &seat->runtime->sleepers.any_write);
}

static bool watches_alike(const struct watch *a, const struct watch *b)
{
	if (a->count != b->count)
		return false;
	for (unsigned int i = 0; i < a->count; i++)
		if (a->words[i] != b->words[i] || a->values[i] != b->values[i])
			return false;
	return true;
}

/* Now it knows: from here on, only a change to one of those words wakes it. */
void sleepers_narrow_to_watch(struct seat *seat)
{
	struct sleepers *sleepers = &seat->runtime->sleepers;
	struct sleeper *sleeper = &seat->sleeper;
	const struct sleeper *first;

	if (sleeper->watch.count > WATCH_MAX)
		return;

	machine_lock(&sleepers->lock);
	sleeper->list = SLEEP_CHANGE;
	list_move_tail(&sleeper->link, &sleepers->change);
	first = list_first_entry(&sleepers->change, struct sleeper, link);
	if (first == sleeper)
		sleepers->change_alike = true;
	else if (!watches_alike(&first->watch, &sleeper->watch))
		sleepers->change_alike = false;
	machine_unlock(&sleepers->lock);
}

void sleepers_remove(struct seat *seat)
{
	struct sleepers *sleepers = &seat->runtime->sleepers;
	struct sleeper *sleeper = &seat->sleeper;

	machine_lock(&sleepers->lock);
	list_del(&sleeper->link);
	WRITE_ONCE(sleepers->listed, sleepers->listed - 1);
	if (!parker_woken(&sleeper->parker)) {
		WRITE_ONCE(sleepers->unwoken, sleepers->unwoken - 1);
	} else if (seat->runtime->object.kind->admits_one) {
		if (sleeper->list == SLEEP_VALUE)
			seat->duty_value = sleeper->watch.words[0];
		else if (sleeper->list == SLEEP_CHANGE)
			seat->duty_change = true;
	}
	sleeper->list = SLEEP_NONE;
	machine_unlock(&sleepers->lock);
}

/*
 * Wake-ups are delivered after the lock is dropped: it is the first thing that a
 * woken seat wants, and the waker may lose its CPU to that very seat.
 */
struct waker {
	struct sleepers *sleepers;
	bool just_one;
	unsigned int count;
	struct wakeup wakeups[8];
};

static void deliver(struct waker *waker)
{
	for (unsigned int i = 0; i < waker->count; i++)
		wakeup_deliver(waker->wakeups[i]);
	waker->count = 0;
}

static void wake(struct waker *waker, struct sleeper *sleeper)
{
	struct sleepers *sleepers = waker->sleepers;

	machine_assert_locked(&sleepers->lock);
	if (parker_woken(&sleeper->parker))
		return;
	if (waker->count == ARRAY_SIZE(waker->wakeups))
		deliver(waker);
	WRITE_ONCE(sleepers->unwoken, sleepers->unwoken - 1);
	waker->wakeups[waker->count++] = parker_mark_woken(&sleeper->parker);
}

static void wake_list(struct waker *waker, struct list_head *head)
{
	struct sleeper *sleeper;

	list_for_each_entry(sleeper, head, link)
		wake(waker, sleeper);
}

static void wake_for_value(struct waker *waker, const word *w)
{
	unsigned int value = word_peek(w);
	struct list_head *head = bucket(waker->sleepers, w, value);
	struct sleeper *sleeper;

	list_for_each_entry(sleeper, head, link) {
		if (sleeper->watch.words[0] != w || sleeper->watch.values[0] != value)
			continue;
		wake(waker, sleeper);
		if (waker->just_one)
			break;
	}
}

static bool watch_changed(const struct watch *watch)
{
	for (unsigned int i = 0; i < watch->count; i++)
		if (word_peek(watch->words[i]) != watch->values[i])
			return true;
	return false;
}

static void wake_for_change(struct waker *waker)
{
	struct sleeper *sleeper;

	list_for_each_entry(sleeper, &waker->sleepers->change, link) {
		if (watch_changed(&sleeper->watch)) {
			wake(waker, sleeper);
			if (waker->just_one)
				break;
		} else if (waker->sleepers->change_alike) {
			break;
		}
	}
}

/* The rules of a poisoned or broken object end waits, and no word tells whose. */
static void wake_for_news(struct waker *waker, const struct object *object)
{
	if (!READ_ONCE(object->poisoned) && !READ_ONCE(object->broken))
		return;
	wake_list(waker, &waker->sleepers->change);
	for (unsigned int i = 0; i < waker->sleepers->bucket_count; i++)
		wake_list(waker, &waker->sleepers->buckets[i]);
}

static void wake_for_writes(struct waker *waker, const struct seat *seat)
{
	if (seat->written_count)
		wake_list(waker, &waker->sleepers->any_write);
	for (unsigned int i = 0; i < seat->written_count; i++) {
		if (seat->written[i] == &seat->runtime->news)
			wake_for_news(waker, &seat->runtime->object);
		else
			wake_for_value(waker, seat->written[i]);
	}
	if (seat->duty_value)
		wake_for_value(waker, seat->duty_value);
	wake_for_change(waker);
}

void sleepers_wake_listed(struct seat *seat)
{
	struct waker waker = {
		.sleepers = &seat->runtime->sleepers,
		.just_one = seat->runtime->object.kind->admits_one,
	};

	machine_lock(&waker.sleepers->lock);
	wake_for_writes(&waker, seat);
	machine_unlock(&waker.sleepers->lock);
	seat->woke |= waker.count > 0;
	deliver(&waker);
}

/* Out of line, for a seat that has no room to note another write. */
void sleepers_wake(struct seat *seat)
{
	settle_wakeups(seat);
}
