// SPDX-License-Identifier: GPL-2.0
#include <stdlib.h>
#include <unistd.h>

#include "graph.h"
#include "memory.h"

#define STATES_PER_LOOK 4096
#define STATES_PER_PROGRESS_LINE (64 * STATES_PER_LOOK)

/* What the search for cycles will need, on top of the graph. */
#define ANALYSIS_BYTES_PER_STATE 24

#define DEFAULT_ROUNDS 2

struct graph graph;

int failed_thread(const struct state *state)
{
	for (unsigned int thread = 0; thread < model.threads; thread++)
		if (points[state->parts[thread]].request.action == DO_FAIL)
			return (int)thread;
	return -1;
}

static u32 add_state(const struct state *state, u32 parent)
{
	u32 known = graph.states.count;
	u32 number = intern(&graph.states, &state->memory, graph.states.width);

	if (number == known) {
		graph.parents = grow(graph.parents, &graph.parents_capacity, known + 1,
				     sizeof(u32));
		graph.parents[number] = parent;
		if (failed_thread(state) >= 0)
			graph.end = SEARCH_FAILED;
	}
	return number;
}

static void expand(u32 from, struct step *step)
{
	struct state origin, next;

	memcpy(&origin, state_at(from), graph.states.width * sizeof(u32));
	for (step->actor = 0; step->actor < actor_count(); step->actor++) {
		step->choices = 1;
		for (step->choice = 0; step->choice < step->choices && !graph.end; step->choice++) {
			next = origin;
			if (!take_step(&next, step))
				break;
			graph.edges = grow(graph.edges, &graph.edges_capacity, graph.edge_count + 1,
					   sizeof(*graph.edges));
			graph.edges[graph.edge_count++] = (struct edge){ add_state(&next, from),
									 step->choice, step->actor,
									 step->events };
		}
	}
}

size_t graph_bytes(void)
{
	return intern_bytes(&graph.states) + graph.edge_count * sizeof(*graph.edges) +
	       (size_t)graph.states.count * (2 * sizeof(u32) + ANALYSIS_BYTES_PER_STATE) +
	       steps_bytes() + threads_bytes();
}

static void look_around(u32 expanded)
{
	if (graph_bytes() > model.options.max_bytes || graph.edge_count > UINT32_MAX / 2)
		graph.end = SEARCH_OUT_OF_MEMORY;
	if (expanded && expanded % STATES_PER_PROGRESS_LINE == 0 && isatty(STDERR_FILENO))
		fprintf(stderr, "\r\033[K%s states, %s to go, %zu MiB",
			format_count(graph.states.count).text,
			format_count(graph.states.count - expanded).text, graph_bytes() >> 20);
}

static void clear_states(void)
{
	intern_clear(&graph.states);
	free(graph.edges);
	free(graph.first_edges);
	free(graph.parents);
	graph = (struct graph){};
	steps_clear();
	threads_clear();
}

/* Gives false if it has learned something that means starting again. */
static bool search(void)
{
	struct step step = {};
	struct state first;

	graph.states.width = 1 + actor_count();
	first_state(&first, NULL);
	add_state(&first, NO_STATE);
	for (u32 from = 0; from < graph.states.count && !graph.end; from++) {
		graph.first_edges = grow(graph.first_edges, &graph.first_edges_capacity, from + 2,
					 sizeof(u32));
		graph.first_edges[from] = graph.edge_count;
		expand(from, &step);
		graph.first_edges[from + 1] = graph.edge_count;
		graph.expanded++;

		if (step.endless && !model.rounds && !model.client->once) {
			model.rounds = DEFAULT_ROUNDS;
			return false;
		}
		if (step.stale)
			return false;
		if (!graph.end && graph.states.count > model.options.max_states)
			graph.end = SEARCH_OUT_OF_STATES;
		if (!graph.end && from % STATES_PER_LOOK == 0)
			look_around(from);
	}
	return true;
}

void explore(void)
{
	while (!search())
		clear_states();
	if (isatty(STDERR_FILENO))
		fputs("\r\033[K", stderr);
}

void graph_clear(void)
{
	clear_states();
	slots_clear();
}

void path_append(struct path *path, const struct edge *edge)
{
	path->edges = grow(path->edges, &path->capacity, path->length + 1, sizeof(*edge));
	path->edges[path->length++] = *edge;
}

static void reverse_from(struct path *path, size_t first)
{
	for (size_t low = first, high = path->length; low + 1 < high; low++, high--) {
		struct edge swapped = path->edges[low];

		path->edges[low] = path->edges[high - 1];
		path->edges[high - 1] = swapped;
	}
}

/* There is one, and the first is the one that the search took. */
static const struct edge *edge_between(u32 from, u32 to, const struct quest *quest)
{
	const struct edge *edge = &graph.edges[graph.first_edges[from]];

	while (edge->to != to || (quest && !quest->may_take(quest, from, edge)))
		edge++;
	return edge;
}

struct path path_to(u32 state)
{
	struct path path = { .loop_start = SIZE_MAX };

	for (; state; state = graph.parents[state])
		path_append(&path, edge_between(graph.parents[state], state, NULL));
	reverse_from(&path, 0);
	return path;
}

/* A start is its own parent. */
static void append_found(struct path *path, const u32 *parents, u32 last, const struct edge *goal,
			 const struct quest *quest)
{
	u32 start = last;
	size_t first;

	while (parents[start] != start)
		start = parents[start];
	if (!path->length && start) {
		free(path->edges);
		*path = path_to(start);
	}
	first = path->length;
	path_append(path, goal);
	for (; last != start; last = parents[last])
		path_append(path, edge_between(parents[last], last, quest));
	reverse_from(path, first);
}

bool path_extend(struct path *path, const u32 *starts, size_t count, const struct quest *quest)
{
	u32 *parents = xreallocarray(NULL, graph.states.count, sizeof(u32));
	u32 *queue = xreallocarray(NULL, graph.states.count, sizeof(u32));
	size_t head = 0, tail = 0, admitted = 0;
	bool found = false;

	memset(parents, 0xff, graph.states.count * sizeof(u32));
	/* Each start has its search to itself, so an early one wins over a short way. */
	while (!found && (head < tail || admitted < count)) {
		u32 from = head < tail ? queue[head++] : starts[admitted++];

		if (parents[from] == NO_STATE)
			parents[from] = from;
		for_each_edge(edge, from) {
			if (found || !quest->may_take(quest, from, edge))
				continue;
			found = quest->is_goal(quest, from, edge);
			if (found) {
				append_found(path, parents, from, edge, quest);
			} else if (parents[edge->to] == NO_STATE) {
				parents[edge->to] = from;
				queue[tail++] = edge->to;
			}
		}
	}
	free(queue);
	free(parents);
	return found;
}
