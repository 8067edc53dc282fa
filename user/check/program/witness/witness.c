// SPDX-License-Identifier: GPL-2.0
/*
 * The witness's account of the threads, and its lines. The first run shows which threads
 * there will be, so that those with one function can be numbered.
 */
#include <stdarg.h>
#include <stdlib.h>

#include "check/program/process/image.h"
#include "testimony.h"

/* While nobody else runs, a thread's lines from one place are shown this often. */
#define MAX_REPEATS 2
#define MAX_PLACES 64
#define MAX_OUTPUT 4096

bool witness_present, witness_writes;
struct testimony testimony;

static char **texts;
static size_t text_count, texts_capacity, characters_capacity;
static unsigned int characters_met;
static const char *kept_place;
static bool is_late;

/* Since the running thread took over. */
static struct {
	unsigned int character;
	const char *places[MAX_PLACES];
	unsigned int counts[MAX_PLACES], place_count;
	u64 left_out;
} stretch;

const char *say(const char *format, ...)
{
	va_list arguments;

	texts = grow(texts, &texts_capacity, text_count + 1, sizeof(*texts));
	va_start(arguments, format);
	if (vasprintf(&texts[text_count], format, arguments) < 0)
		fail("out of memory");
	va_end(arguments);
	return texts[text_count++];
}

const char *say_place(const char *place)
{
	struct source_line source = source_line_of(place);

	return source.file ? say("%s:%u", basename(source.file), source.line) : "its end";
}

/* What a system header's function does is shown where the program calls it. */
const char *place_of(const struct thread *thread)
{
	struct frame frame = frame_of(thread), outer = frame;

	if (thread == self && is_late)
		return kept_place;
	while (is_system_header(source_line_of(outer.place).file))
		if (!frame_leave(&outer, thread))
			return frame.place;
	return outer.place;
}

void witness_keep_place(void)
{
	if (witness_writes)
		kept_place = place_of(self);
}

void witness_is_late(bool late)
{
	is_late = late;
}

const char *own_place(void)
{
	return witness_writes ? say_place(place_of(self)) : "";
}

const char *own_places(void)
{
	if (!witness_writes || frame_of(self).place == place_of(self))
		return own_place();
	return say("%s, by way of %s", own_place(), say_place(frame_of(self).place));
}

struct character *character_of(const struct thread *thread)
{
	return &testimony.characters[testimony.in_lot[thread->index]];
}

const char *thread_name_of(const struct thread *thread)
{
	return witness_writes ? character_of(thread)->name : "";
}

const char *own_name(void)
{
	return thread_name_of(self);
}

const char *thread_names_of(u64 threads)
{
	const char *names = NULL;

	for (; threads && witness_writes; threads &= threads - 1) {
		const char *name = thread_name_of(thread_at(__builtin_ctzll(threads)));

		names = names ? say("%s%s%s", names, threads & (threads - 1) ? ", " : " and ",
				    name) :
				name;
	}
	return names ?: "nobody";
}

static void add_character(unsigned int lot, void *(*start)(void *))
{
	testimony.in_lot[lot] = characters_met++;
	if (witness_writes)
		return;
	testimony.characters = grow(testimony.characters, &characters_capacity, characters_met,
				    sizeof(struct character));
	testimony.characters[testimony.character_count++] = (struct character){ .start = start };
}

void witness_thread(const struct thread *child)
{
	if (witness_present)
		add_character(child->index, child->start);
}

static void name_characters(void)
{
	for (unsigned int i = 0; i < testimony.character_count; i++) {
		struct character *character = &testimony.characters[i];
		const char *function = i ? function_at((const char *)character->start) : "main";
		unsigned int number = 0, count = 0;

		for (unsigned int other = 1; other < testimony.character_count; other++) {
			count += testimony.characters[other].start == character->start;
			number = other == i ? count : number;
		}
		character->name = i && count > 1 ? say("%s#%u", function, number) : function;
		counterexample_add_thread(testimony.counterexample, character->name);
	}
}

void witness_holds(const void *lock, size_t size, bool holds)
{
	struct character *character;
	const char *name;

	if (!witness_writes)
		return;
	character = character_of(self);
	name = name_of(lock, size);
	for (unsigned int i = character->held_count; !holds && i--;) {
		if (!strcmp(character->held[i], name)) {
			character->held[i] = character->held[--character->held_count];
			return;
		}
	}
	if (holds && character->held_count < MAX_HELD)
		character->held[character->held_count++] = name;
}

static void end_stretch(void)
{
	if (stretch.left_out)
		counterexample_add_line(testimony.counterexample,
					&(struct line){
						.step = testimony.step,
						.thread = stretch.character,
						.repeats = testimony.repeats,
						.action = "more",
						.text = say("... and %s more like these",
							    format_count(stretch.left_out).text) });
	stretch.left_out = 0;
}

bool is_worth_a_line(void)
{
	const char *place = registers_place(&self->registers);
	unsigned int i = 0;

	if (stretch.character != testimony.in_lot[self->index]) {
		end_stretch();
		stretch.character = testimony.in_lot[self->index];
		stretch.place_count = 0;
	}
	if (!lies_in(place, image.code))
		return true;

	/* A function that is called from two places is in two places. */
	for (struct frame frame = frame_of(self); frame_leave(&frame, self);)
		place = (const char *)((uintptr_t)place * 31 + (uintptr_t)frame.place);
	while (i < stretch.place_count && stretch.places[i] != place)
		i++;
	if (i == stretch.place_count && i < MAX_PLACES) {
		stretch.places[stretch.place_count++] = place;
		stretch.counts[i] = 0;
	}
	if (i == MAX_PLACES || stretch.counts[i]++ < MAX_REPEATS)
		return true;
	stretch.left_out++;
	return false;
}

void add_line(const struct thread *thread, struct line *line, const char *place)
{
	struct source_line source = source_line_of(place);

	end_stretch();
	line->step = testimony.step;
	line->thread = testimony.in_lot[thread->index];
	line->repeats = testimony.repeats;
	line->file = source.file;
	line->line = source.line;
	counterexample_add_line(testimony.counterexample, line);
}

void tell_for(const struct thread *thread, const char *action, const char *text)
{
	add_line(thread, &(struct line){ .action = action, .text = text }, place_of(thread));
}

/* Starting a thread and failing are always told; so is whatever may have several lines. */
static bool may_be_left_out(const char *action)
{
	return strstr(" lock unlock sleep fence signal try clock ", say(" %s ", action));
}

void tell(const char *action, const char *format, ...)
{
	va_list arguments;
	char text[512];

	if (may_be_left_out(action) && !is_worth_a_line())
		return;
	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);
	tell_for(self, action, text);
}

void witness_output(const char *bytes, size_t length)
{
	char **output = &testimony.counterexample->output, *longer;
	size_t total;

	if (!witness_writes)
		return;
	longer = xasprintf("%s%.*s", *output ?: "", (int)length, bytes);
	total = strlen(longer);
	free(*output);
	*output = total <= MAX_OUTPUT ? xasprintf("%s", longer) :
					xasprintf("...%s", longer + total - MAX_OUTPUT + 3);
	free(longer);
}

void witness_step(size_t number, bool repeats)
{
	if (witness_writes && (!step.was_preempted || repeats != testimony.repeats)) {
		end_stretch();
		stretch.place_count = 0;
	}
	testimony.step = number;
	testimony.repeats = repeats;
}

void witness_begin(struct counterexample *counterexample)
{
	testimony.counterexample = counterexample;
	testimony.character_count = 0;
	testimony.suspect = (struct suspect){};
	testimony.volatile_address = 0;
	witness_present = true;
	characters_met = 0;
	add_character(0, NULL);
}

void witness_again(void)
{
	name_characters();
	memset(&stretch, 0, sizeof(stretch));
	allocations_clear();
	witness_writes = true;
	is_late = false;
	characters_met = 0;
	add_character(0, NULL);
}

void witness_end(void)
{
	end_stretch();
	witness_present = false;
	witness_writes = false;
	is_late = false;
	allocations_clear();
	sightings_clear();
	while (text_count)
		free(texts[--text_count]);
}
