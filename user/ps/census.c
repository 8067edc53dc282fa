// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>

#include "census.h"

/* Where the object with @id is, or belongs. */
static size_t position(const struct census *census, u64 id)
{
	size_t low = 0, high = census->count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;

		if (census->objects[middle].state.id < id)
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

const struct sighting *census_find(const struct census *census, u64 id)
{
	size_t at = position(census, id);

	return at < census->count && census->objects[at].state.id == id ? &census->objects[at] :
									  NULL;
}

struct sighting *census_add(struct census *census, const struct syncdemo_state *state)
{
	size_t at = position(census, state->id);

	if (census_find(census, state->id))
		return &census->objects[at];
	census->objects = xreallocarray(census->objects, census->count + 1,
					sizeof(*census->objects));
	memmove(&census->objects[at + 1], &census->objects[at],
		(census->count++ - at) * sizeof(*census->objects));
	census->objects[at] = (struct sighting){
		.state = *state,
		.seats = xcalloc(state->seats, sizeof(struct syncdemo_seat_state)),
		.jobs = xcalloc(state->seats, sizeof(struct seen_job)),
	};
	return &census->objects[at];
}

void census_free(struct census *census)
{
	for (size_t i = 0; i < census->count; i++) {
		free(census->objects[i].seats);
		free(census->objects[i].jobs);
		free(census->objects[i].pids);
	}
	free(census->objects);
}
