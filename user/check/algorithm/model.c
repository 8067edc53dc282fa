// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <sys/mman.h>

#include "sandbox.h"
#include "model.h"

struct model model;

void model_begin(const struct syncdemo_algorithm *entry, const struct check_options *options,
		 unsigned int threads)
{
	model = (struct model){
		.options = *options,
		.entry = *entry,
		.threads = threads,
		.rounds = options->rounds,
		/* Enough for reached() to tell the oldest number in play from the newest. */
		.counter_range = 2 * ring_size(threads < 2 ? 2 : threads),
		.debug_fd = -1,
		.memory = options->memory ?: &sc_memory,
	};
	model.memory_bound = model.memory->bound.first;
}

struct object_start {
	struct object *object;
	struct shared *shared;
};

static void start_object(void *data)
{
	const struct object_start *start = data;

	object_init(start->object, start->shared, xcalloc(model.threads, sizeof(struct member)));
}

void model_add_object(const struct algorithm *algorithm, const struct syncdemo_create *request,
		      const char *label)
{
	struct model_object *added = &model.objects[model.object_count];
	struct syncdemo_create sized = *request;
	struct object_start start = { .object = &added->object };
	const char *fault;

	if (model.object_count++ == MODEL_MAX_OBJECTS)
		fail("the checker takes at most %d objects; use fewer --threads",
		     MODEL_MAX_OBJECTS);
	sized.seats = model.threads;
	if (object_configure(&added->object, algorithm, &sized))
		fail("%s cannot be created for %u threads with these --units", algorithm->name,
		     model.threads);
	added->label = label;
	added->size = object_shared_size(&added->object);
	start.shared = mmap(NULL, added->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS,
			    -1, 0);
	if (start.shared == MAP_FAILED)
		fail("out of memory");

	fault = sandbox_run(start_object, &start);
	if (fault)
		fail("init() of %s %s", algorithm->name, fault);
	added->initial = memcpy(xcalloc(added->size, 1), start.shared, added->size);

	/* From now on the words live in the checker's states, and a plain access faults. */
	mprotect(start.shared, added->size, PROT_NONE);
}

void model_end(void)
{
	for (unsigned int i = 0; i < model.object_count; i++) {
		munmap(model.objects[i].object.shared, model.objects[i].size);
		free(model.objects[i].object.members);
		free(model.objects[i].initial);
	}
	model.object_count = 0;
}

const char *thread_name(unsigned int thread)
{
	static const char *const names[MODEL_MAX_THREADS] = {
		"thread 0", "thread 1", "thread 2", "thread 3",
		"thread 4", "thread 5", "thread 6", "thread 7",
	};

	return model.client->thread_name ? model.client->thread_name(thread) : names[thread];
}
