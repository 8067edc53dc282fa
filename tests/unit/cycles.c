// SPDX-License-Identifier: GPL-2.0
/*
 * The cycle finder against a transitive closure, on seeded random graphs.
 */
#include <stdlib.h>

#include "ps/census.h"

#define THREADS 6
#define OBJECTS 5

static unsigned int seed = 1;

/* Thread i has seat i. Gives whether any thread waits, in the end, for itself. */
static bool make_graph(struct census *census, bool edge[THREADS][THREADS])
{
	bool reach[THREADS][THREADS], cyclic = false;

	for (unsigned int id = 0; id < OBJECTS; id++) {
		struct syncdemo_state state = { .id = id, .seats = THREADS };
		struct sighting *object;

		state.kind = id ? SYNCDEMO_KIND_RWLOCK : SYNCDEMO_KIND_SEMAPHORE;
		object = census_add(census, &state);
		for (unsigned int i = 0; i < THREADS; i++)
			object->seats[i] = (struct syncdemo_seat_state){
				.tid = i + 1, .holds = !(rand_r(&seed) % 4)
			};
	}
	for (unsigned int i = 0; i < THREADS; i++) {
		unsigned int id = rand_r(&seed) % (OBJECTS + 1);

		if (id == OBJECTS)
			continue;
		census->objects[id].seats[i].flags = SYNCDEMO_SEAT_WAITING;
		for (unsigned int j = 0; j < THREADS; j++)
			edge[i][j] = id && i != j && census->objects[id].seats[j].holds;
	}
	memcpy(reach, edge, sizeof(reach));
	for (unsigned int via = 0; via < THREADS; via++)
		for (unsigned int i = 0; i < THREADS; i++)
			for (unsigned int j = 0; j < THREADS; j++)
				reach[i][j] |= reach[i][via] && reach[via][j];
	for (unsigned int i = 0; i < THREADS; i++)
		cyclic |= reach[i][i];
	return cyclic;
}

static bool is_closed(const struct cycle *cycle, bool edge[THREADS][THREADS])
{
	for (size_t i = 0; i < cycle->length; i++)
		if (!edge[cycle->links[i].waiter][cycle->links[i].holder] ||
		    cycle->links[i].holder != cycle->links[(i + 1) % cycle->length].waiter)
			return false;
	return cycle->length;
}

int main(void)
{
	unsigned int wrong = 0, found = 0, stale = 0;

	for (int round = 0; round < 5000; round++) {
		unsigned int first_seed = seed;
		bool edge[THREADS][THREADS] = {};
		struct census census = {}, later = {};
		bool cyclic = make_graph(&census, edge);
		struct cycles cycles = find_cycles(&census);

		seed = first_seed;
		make_graph(&later, edge);
		wrong += cyclic != (cycles.count > 0);
		for (size_t i = 0; i < cycles.count; i++, found++) {
			const struct wait_link *link = cycles.all[i].links;

			wrong += !is_closed(&cycles.all[i], edge) ||
				 !cycle_stands_in(&cycles.all[i], &later);
			later.objects[link->object->state.id]
				.seats[link->holder]
				.counters.operations++;
			stale += cycle_stands_in(&cycles.all[i], &later);
			later.objects[link->object->state.id]
				.seats[link->holder]
				.counters.operations--;
		}
		cycles_free(&cycles);
		census_free(&census);
		census_free(&later);
	}
	printf("%sok 1 - a cycle is found just when there is one\n", wrong || !found ? "not " : "");
	printf("%sok 2 - a cycle whose holder has moved does not stand\n1..2\n",
	       stale ? "not " : "");
	return wrong || !found || stale;
}
