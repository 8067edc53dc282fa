// SPDX-License-Identifier: GPL-2.0
/*
 * The list of algorithms. The build writes catalogue-entries.h from the names
 * of the files under algo/, so adding an algorithm is adding its file.
 */
#include "object.h"
#include "catalogue-entries.h"

static const struct algorithm *const catalogue[] = { CATALOGUE_ENTRIES };

static const struct kind *const kinds[] = {
	[SYNCDEMO_KIND_LOCK] = &lock_kind,	 [SYNCDEMO_KIND_SEMAPHORE] = &semaphore_kind,
	[SYNCDEMO_KIND_BARRIER] = &barrier_kind, [SYNCDEMO_KIND_MONITOR] = &monitor_kind,
	[SYNCDEMO_KIND_RWLOCK] = &rwlock_kind,	 [SYNCDEMO_KIND_CHANNEL] = &channel_kind,
};

static const struct algorithm *external;

/* Call this before anything looks at the catalogue. */
void catalogue_set_external(const struct algorithm *algorithm)
{
	external = algorithm;
}

const struct algorithm *catalogue_at(unsigned int index)
{
	if (external && index-- == 0)
		return external;
	for (size_t i = 0; i < ARRAY_SIZE(catalogue); i++) {
		if (external && !strcmp(external->name, catalogue[i]->name))
			continue;
		if (index-- == 0)
			return catalogue[i];
	}
	return NULL;
}

const struct algorithm *catalogue_find(const char *name)
{
	if (external && !strcmp(external->name, name))
		return external;
	for (size_t i = 0; i < ARRAY_SIZE(catalogue); i++)
		if (!strcmp(catalogue[i]->name, name))
			return catalogue[i];
	return NULL;
}

const struct kind *kind_by_number(unsigned int kind)
{
	return kind < ARRAY_SIZE(kinds) ? kinds[kind] : NULL;
}

/* Says what a user's descriptor lacks, or gives NULL if it can be run. */
const char *algorithm_defect(const struct algorithm *algorithm)
{
	const struct kind *kind = kind_by_number(algorithm->kind);

	if (!algorithm->name || !algorithm->name[0] ||
	    strlen(algorithm->name) >= SYNCDEMO_NAME_SIZE)
		return "give it a .name of 1 to 31 characters";
	if (!kind)
		return "give it a .kind, such as SYNCDEMO_KIND_LOCK";
	if (!algorithm->size && !algorithm->size_per_seat)
		return "add SHARED, or SHARED_PER_SEAT(array), to give the size of its words";
	if (algorithm->max_seats > SYNCDEMO_MAX_SEATS ||
	    algorithm->min_seats > (algorithm->max_seats ?: SYNCDEMO_MAX_SEATS))
		return "keep .min_seats at most .max_seats, and that at most 1024";
	return kind->defect(algorithm);
}

void algorithm_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry)
{
	const struct kind *kind = kind_by_number(algorithm->kind);

	*entry = (struct syncdemo_algorithm){
		.kind = algorithm->kind,
		.min_seats = algorithm->min_seats ?: 1,
		.max_seats = algorithm->max_seats ?: SYNCDEMO_MAX_SEATS,
		.claims = kind->properties | algorithm->claims | algorithm->flaws,
		.flaws = algorithm->flaws,
		.traits = algorithm->traits | (algorithm == external ? SYNCDEMO_TRAIT_EXTERNAL : 0),
	};
	snprintf(entry->name, sizeof(entry->name), "%s", algorithm->name);
	snprintf(entry->summary, sizeof(entry->summary), "%s", algorithm->summary ?: "");
	kind->describe(algorithm, entry);
}

/* Fills in the entry that @entry->index names. */
int catalogue_list(struct syncdemo_algorithm *entry)
{
	unsigned int index = entry->index;
	const struct algorithm *algorithm = catalogue_at(index);

	if (!ALL_ZERO(entry->reserved))
		return -EINVAL;
	if (!algorithm)
		return -ENOENT;
	algorithm_describe(algorithm, entry);
	entry->index = index;
	return 0;
}
