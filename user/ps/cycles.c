// SPDX-License-Identifier: GPL-2.0
/*
 * Finds cycles of threads that each wait for what the next one holds. A thread
 * waits in one place at most, so the graph's nodes are the waiting seats.
 */
#include <stdlib.h>

#include "census.h"

struct node {
	struct wait_link link; /* its holder is the next seat to try */
	unsigned int tid;
	enum {
		UNSEEN,
		ON_PATH,
		DONE
	} mark;
};

/* Can @waiter go on only after @holder has let go? Semaphores and conditions have no such seat. */
static bool blocks(const struct sighting *object, unsigned int holder, unsigned int waiter)
{
	const struct syncdemo_seat_state *waiting = &object->seats[waiter];
	unsigned int kind = object->state.kind;

	if (holder == waiter || !object->seats[holder].holds ||
	    !(waiting->flags & SYNCDEMO_SEAT_WAITING))
		return false;
	if (waiting->command == SYNCDEMO_IOC_ACQUIRE_READ)
		return object->state.holder == holder;
	return kind == SYNCDEMO_KIND_LOCK || kind == SYNCDEMO_KIND_RWLOCK ||
	       kind == SYNCDEMO_KIND_MONITOR;
}

static int by_tid(const void *a, const void *b)
{
	unsigned int left = ((const struct node *)a)->tid, right = ((const struct node *)b)->tid;

	return (left > right) - (left < right);
}

static size_t list_waiters(const struct census *census, struct node **nodes)
{
	size_t count = 0;

	*nodes = xcalloc(1, sizeof(**nodes));
	for (size_t i = 0; i < census->count; i++) {
		const struct sighting *object = &census->objects[i];

		for (unsigned int seat = 0; seat < object->state.seats; seat++) {
			if (!(object->seats[seat].flags & SYNCDEMO_SEAT_WAITING) ||
			    !object->seats[seat].tid)
				continue;
			*nodes = xreallocarray(*nodes, count + 1, sizeof(**nodes));
			(*nodes)[count++] = (struct node){ { object, seat, 0 },
							   object->seats[seat].tid,
							   UNSEEN };
		}
	}
	qsort(*nodes, count, sizeof(**nodes), by_tid);
	return count;
}

/* The next waiter that blocks @node and may still lie on a new cycle, or NULL. */
static struct node *next_blocker(struct node *node, struct node *nodes, size_t count)
{
	struct wait_link *link = &node->link;

	for (; link->holder < link->object->state.seats; link->holder++) {
		struct node key = { .tid = holding_thread(link->object, link->holder) }, *found;

		if (!blocks(link->object, link->holder, link->waiter))
			continue;
		found = bsearch(&key, nodes, count, sizeof(key), by_tid);
		if (found && found->mark != DONE)
			return found;
	}
	return NULL;
}

/* Takes the end of @path, from @first on, as a cycle. Gives the length of the rest. */
static size_t cut_cycle(struct cycles *cycles, struct node **path, size_t depth,
			const struct node *first)
{
	struct cycle cycle = {};
	size_t start = 0;

	while (start < depth && path[start] != first)
		start++;
	cycle.links = xcalloc(depth - start, sizeof(*cycle.links));
	for (size_t i = start; i < depth; i++) {
		cycle.links[cycle.length++] = path[i]->link;
		path[i]->mark = DONE;
	}
	cycles->all = xreallocarray(cycles->all, cycles->count + 1, sizeof(cycle));
	cycles->all[cycles->count++] = cycle;
	return start;
}

struct cycles find_cycles(const struct census *census)
{
	struct cycles cycles = {};
	struct node *nodes;
	size_t count = list_waiters(census, &nodes);
	struct node **path = xcalloc(count + 1, sizeof(*path));

	for (size_t root = 0; root < count; root++) {
		struct node *next = &nodes[root];
		size_t depth = 0;

		if (next->mark == DONE)
			continue;
		do {
			if (!next) {
				path[--depth]->mark = DONE;
			} else if (next->mark == ON_PATH) {
				depth = cut_cycle(&cycles, path, depth, next);
			} else {
				next->mark = ON_PATH;
				path[depth++] = next;
			}
			next = depth ? next_blocker(path[depth - 1], nodes, count) : NULL;
		} while (depth);
	}
	free(path);
	free(nodes);
	return cycles;
}

static bool unmoved(const struct syncdemo_seat_state *a, const struct syncdemo_seat_state *b)
{
	return a->tid == b->tid && a->counters.operations == b->counters.operations;
}

/* Has @other the same cycle, with no operation ended on any of its seats? */
bool cycle_stands_in(const struct cycle *cycle, const struct census *other)
{
	for (size_t i = 0; i < cycle->length; i++) {
		const struct wait_link *link = &cycle->links[i];
		const struct sighting *was = link->object, *is = census_find(other, was->state.id);

		if (!is || is->state.seats != was->state.seats ||
		    !blocks(is, link->holder, link->waiter) ||
		    holding_thread(is, link->holder) != holding_thread(was, link->holder) ||
		    !unmoved(&was->seats[link->waiter], &is->seats[link->waiter]) ||
		    !unmoved(&was->seats[link->holder], &is->seats[link->holder]))
			return false;
	}
	return true;
}

void cycles_free(struct cycles *cycles)
{
	for (size_t i = 0; i < cycles->count; i++)
		free(cycles->all[i].links);
	free(cycles->all);
}
