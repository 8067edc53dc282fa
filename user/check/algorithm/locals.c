// SPDX-License-Identifier: GPL-2.0
/*
 * A stack holds much that is dead: the last value of a loop's variable, or a register
 * that was saved for nothing. Nobody has to say which. Two points act alike if they make
 * the same request and, for each answer that the word has ever given, go on to points
 * that act alike. This is Moore's minimisation of an automaton.
 */
#include <stdlib.h>

#include "locals.h"
#include "sandbox.h"
#include "slots.h"
#include "thread.h"

#define MAX_LINKS 400000

/* Of each point in turn, one for each of its answers. */
struct table {
	struct link *links;
	size_t *firsts;
	size_t count, capacity, firsts_capacity;
};

static size_t count_answers(const struct point *point)
{
	enum action action = point->request.action;

	if (tells_value(action))
		return slots[point->slot].answer_count;
	if (action == DO_CHOOSE || action == DO_WAIT)
		return point->request.operand;
	return action == DO_CAS ? 2 : action < DO_END;
}

/* The threads are given every answer everywhere, even where no run could give it. */
static bool tabulate(struct table *table)
{
	unsigned long stalls = sandbox_stalls();

	table->firsts = grow(NULL, &table->firsts_capacity, 1, sizeof(*table->firsts));
	table->firsts[0] = 0;
	for (u32 point = 0; point < point_count(); point++) {
		table->firsts = grow(table->firsts, &table->firsts_capacity, point + 2,
				     sizeof(*table->firsts));
		for (size_t i = 0; i < count_answers(&points[point]); i++) {
			u32 answer = tells_value(points[point].request.action) ?
					     slots[points[point].slot].answers[i] :
					     i;

			table->links = grow(table->links, &table->capacity, table->count + 1,
					    sizeof(*table->links));
			table->links[table->count++] = try_link(point, answer);
			if (table->count > MAX_LINKS || sandbox_stalls() != stalls)
				return false;
		}
		table->firsts[point + 1] = table->count;
	}
	return true;
}

static u32 sort_by_request(u32 *classes)
{
	u32 key[(sizeof(struct request) + sizeof(struct status)) / sizeof(u32)], count;
	struct intern kinds = { .width = ARRAY_SIZE(key) };

	for (u32 point = 0; point < point_count(); point++) {
		memcpy(mempcpy(key, &points[point].request, sizeof(struct request)),
		       &points[point].status, sizeof(struct status));
		classes[point] = intern(&kinds, key, ARRAY_SIZE(key));
	}
	count = kinds.count;
	intern_clear(&kinds);
	return count;
}

/* Parts the points of a class that lead to different classes. Gives how many there are then. */
static u32 refine(u32 *classes, const struct table *table)
{
	u32 *finer = xcalloc(point_count(), sizeof(u32)), *key = NULL, count;
	struct intern kinds = {};
	size_t capacity = 0;

	for (u32 point = 0; point < point_count(); point++) {
		size_t first = table->firsts[point], end = table->firsts[point + 1], length = 0;

		key = grow(key, &capacity, 1 + end - first, sizeof(*key));
		key[length++] = classes[point];
		for (size_t i = first; i < end; i++)
			key[length++] = classes[table->links[i].to] << 8 | table->links[i].events;
		finer[point] = intern(&kinds, key, length);
	}
	memcpy(classes, finer, point_count() * sizeof(u32));
	count = kinds.count;
	intern_clear(&kinds);
	free(finer);
	free(key);
	return count;
}

static enum likeness minimise(const struct table *table)
{
	u32 *classes = xcalloc(point_count(), sizeof(u32));
	u32 *lowest = xcalloc(point_count(), sizeof(u32));
	u32 count = sort_by_request(classes), earlier, named = 0;
	enum likeness likeness = LIKENESS_KEPT;

	do {
		earlier = count;
		count = refine(classes, table);
	} while (count != earlier);

	/* Classes are numbered in the order of their lowest points. */
	for (u32 point = 0; point < point_count(); point++) {
		if (classes[point] == named)
			lowest[named++] = point;
		if (classes[points[point].alike] != classes[point])
			likeness = LIKENESS_SPLIT;
		points[point].alike = lowest[classes[point]];
	}
	free(classes);
	free(lowest);
	return likeness;
}

enum likeness find_alike_points(void)
{
	struct table table = {};
	enum likeness likeness = tabulate(&table) ? minimise(&table) : LIKENESS_TOO_COSTLY;

	free(table.links);
	free(table.firsts);
	return likeness;
}
