// SPDX-License-Identifier: GPL-2.0
/*
 * Seeded random calls, tries and interruptions on each blocking object, against
 * a sequential model that says after each who waits and what the others got.
 */
#include "puppets.h"

#define SEATS 5
#define LIMIT 2 /* a semaphore's units, and a mailbox's letters */
#define NOBODY SEATS

enum line {
	NO_LINE,
	ENTRANCE,
	URGENT,
	READERS,
	LISTENERS,
	SENDERS,
	CONDITION
};

static struct model {
	const char *name;
	struct model_seat {
		enum line line; /* where it waits; CONDITION + n for a condition */
		long long key; /* the least is served first */
		int result; /* of its latest call, once that returns */
		bool holds, reads;
		struct syncdemo_op op; /* what it asked, or should have received */
	} seats[SEATS];
	unsigned int value;
	unsigned int letter_count; /* of those kept or being sent, oldest first */
	struct model_letter {
		unsigned int from;
		bool kept;
		struct syncdemo_op op;
	} letters[SEATS * (LIMIT + 1)];
	long long clock;
} model;

static unsigned int seed;

static unsigned int below(unsigned int bound)
{
	return rand_r(&seed) % bound;
}

static bool is(const char *part)
{
	return strstr(model.name, part);
}

static void queue(unsigned int seat, enum line line, long long rank)
{
	model.seats[seat].line = line;
	model.seats[seat].key = rank * 1000000 + ++model.clock;
}

static unsigned int first_in(enum line line)
{
	unsigned int first = NOBODY;

	for (unsigned int i = 0; i < SEATS; i++)
		if (model.seats[i].line == line &&
		    (first == NOBODY || model.seats[i].key < model.seats[first].key))
			first = i;
	return first;
}

static bool serve(enum line line)
{
	unsigned int first = first_in(line);

	if (first == NOBODY)
		return false;
	model.seats[first].line = NO_LINE;
	model.seats[first].holds = true;
	return true;
}

static unsigned int holders(bool readers)
{
	unsigned int count = 0;

	for (unsigned int i = 0; i < SEATS; i++)
		count += model.seats[i].holds && model.seats[i].reads == readers;
	return count;
}

static void settle_lock(bool readers_first)
{
	if (holders(false) || serve(URGENT))
		return;
	if (readers_first || first_in(ENTRANCE) == NOBODY)
		while (serve(READERS))
			continue;
	if (!holders(true))
		serve(ENTRANCE);
}

static void signal_waiters(unsigned int me, enum line condition, bool all)
{
	long long top = -model.clock;
	int *woken = &model.seats[me].result;

	for (; (all || !*woken) && first_in(condition) != NOBODY; ++*woken)
		queue(first_in(condition), is("continue") ? ENTRANCE : URGENT,
		      is("continue") ? 0 : top - 1);
	if (*woken && !is("continue")) {
		model.seats[me].holds = false;
		queue(me, is("urgent") ? URGENT : ENTRANCE, is("urgent") ? top - 1 : 0);
	}
}

static void call_lock(unsigned int me, unsigned int command, const struct syncdemo_op *op)
{
	struct model_seat *seat = &model.seats[me];
	unsigned int first = first_in(CONDITION + op->condition);
	bool acquires = command == SYNCDEMO_IOC_ACQUIRE || command == SYNCDEMO_IOC_ACQUIRE_READ;
	bool readers_first = is("readers");

	if (acquires == seat->holds) {
		seat->result = acquires ? -EDEADLK : -EPERM;
	} else if (acquires) {
		seat->reads = command == SYNCDEMO_IOC_ACQUIRE_READ;
		queue(me, seat->reads ? READERS : ENTRANCE, 0);
	} else if (command == SYNCDEMO_IOC_RELEASE) {
		seat->holds = false;
		readers_first |= is("fair") && !seat->reads;
	} else if (command == SYNCDEMO_IOC_WAIT) {
		seat->holds = false;
		queue(me, CONDITION + op->condition, op->rank);
	} else if (command == SYNCDEMO_IOC_EMPTY) {
		seat->result = first == NOBODY;
	} else if (command == SYNCDEMO_IOC_MIN_RANK) {
		seat->result = first == NOBODY ? -ENODATA : (int)model.seats[first].op.rank;
	} else {
		signal_waiters(me, CONDITION + op->condition, command == SYNCDEMO_IOC_SIGNAL_ALL);
	}
	settle_lock(readers_first);
}

static void call_semaphore(unsigned int me, unsigned int command)
{
	if (command == SYNCDEMO_IOC_DOWN)
		queue(me, ENTRANCE, 0);
	else if (model.value == (is("binary") ? 1 : LIMIT))
		model.seats[me].result = -EOVERFLOW;
	else
		model.value++;
	if (model.value && serve(ENTRANCE))
		model.value--;
}

static void drop_letter(unsigned int at)
{
	memmove(&model.letters[at], &model.letters[at + 1],
		(--model.letter_count - at) * sizeof(*model.letters));
}

static void settle_channel(void)
{
	unsigned int kept[SEATS] = {};

	for (unsigned int at = 0; at < model.letter_count; at++) {
		struct model_letter *letter = &model.letters[at];
		struct model_seat *to = &model.seats[letter->op.peer];
		bool taken = to->line == LISTENERS &&
			     (to->op.peer == SYNCDEMO_ANY_SEAT || to->op.peer == letter->from);

		if (!letter->kept && (taken || (is("async") && kept[letter->op.peer] < LIMIT))) {
			letter->kept = true;
			model.seats[letter->from].line = NO_LINE;
		}
		if (taken) {
			to->line = NO_LINE;
			to->op = letter->op;
			to->op.peer = letter->from;
			drop_letter(at--);
		} else {
			kept[letter->op.peer]++;
		}
	}
}

static void call_channel(unsigned int me, unsigned int command, const struct syncdemo_op *op)
{
	queue(me, command == SYNCDEMO_IOC_SEND ? SENDERS : LISTENERS, 0);
	if (command == SYNCDEMO_IOC_SEND)
		model.letters[model.letter_count++] = (struct model_letter){ me, false, *op };
	settle_channel();
}

static void give_up(unsigned int me, int err)
{
	model.seats[me].line = NO_LINE;
	model.seats[me].result = err;
	for (unsigned int at = 0; at < model.letter_count; at++)
		if (model.letters[at].from == me && !model.letters[at].kept)
			drop_letter(at);
	if (is("rwlock") || is("monitor"))
		settle_lock(is("readers"));
}

static unsigned int choose_call(unsigned int me, struct syncdemo_op *op)
{
	static const unsigned int on_conditions[] = { SYNCDEMO_IOC_WAIT,   SYNCDEMO_IOC_WAIT,
						      SYNCDEMO_IOC_SIGNAL, SYNCDEMO_IOC_SIGNAL_ALL,
						      SYNCDEMO_IOC_EMPTY,  SYNCDEMO_IOC_MIN_RANK };
	bool holds = model.seats[me].holds ^ !below(10);
	unsigned int command;

	if (is("semaphore"))
		return below(2) ? SYNCDEMO_IOC_UP : SYNCDEMO_IOC_DOWN;
	if (is("channel")) {
		op->peer = (me + 1 + below(2)) % SEATS;
		if (below(2)) {
			op->peer = below(2) ? SYNCDEMO_ANY_SEAT :
					      (me + SEATS - 1 - below(2)) % SEATS;
			return SYNCDEMO_IOC_RECEIVE;
		}
		op->length = below(SYNCDEMO_MESSAGE_SIZE + 1);
		for (unsigned int i = 0; i < op->length; i++)
			op->message[i] = below(256);
		return SYNCDEMO_IOC_SEND;
	}
	if (!holds)
		return is("rwlock") && below(2) ? SYNCDEMO_IOC_ACQUIRE_READ : SYNCDEMO_IOC_ACQUIRE;
	if (is("rwlock") || !below(4))
		return SYNCDEMO_IOC_RELEASE;
	command = on_conditions[below(ARRAY_SIZE(on_conditions))];
	op->condition = below(2) * (SYNCDEMO_CONDITIONS - 1);
	op->rank = command == SYNCDEMO_IOC_WAIT ? below(3) : 0;
	return command;
}

static bool can_be_tried(unsigned int command)
{
	return command == SYNCDEMO_IOC_ACQUIRE || command == SYNCDEMO_IOC_ACQUIRE_READ ||
	       command == SYNCDEMO_IOC_DOWN || is("channel");
}

static void make_call(unsigned int me)
{
	struct syncdemo_op op = {};
	unsigned int command = choose_call(me, &op);

	if (can_be_tried(command) && !below(4))
		op.flags = SYNCDEMO_OP_TRY;
	begin_call(me, command, op);
	model.seats[me].op = op;
	model.seats[me].result = 0;
	if (is("semaphore"))
		call_semaphore(me, command);
	else if (is("channel"))
		call_channel(me, command, &op);
	else
		call_lock(me, command, &op);
	if (op.flags && model.seats[me].line)
		give_up(me, -EAGAIN);
}

static void interrupt_call(unsigned int me)
{
	interrupt(me);
	give_up(me, -EINTR);
	if (!can_be_tried(puppets[me].command)) {
		begin_call(me, SYNCDEMO_IOC_RELEASE, (struct syncdemo_op){});
		model.seats[me].result = 0;
	}
}

static bool agrees(unsigned int me)
{
	const struct model_seat *seat = &model.seats[me];
	const struct syncdemo_op *got = &puppets[me].op;
	int expected = seat->line ? WAITS : seat->result;

	if (outcome_of(me, expected) != expected)
		return false;
	return expected || puppets[me].command != SYNCDEMO_IOC_RECEIVE ||
	       (got->peer == seat->op.peer && got->length == seat->op.length &&
		!memcmp(got->message, seat->op.message, sizeof(got->message)));
}

static bool follows_model(const char *name, unsigned int steps)
{
	model = (struct model){ .name = name };
	seed = 1;
	for (unsigned int step = 0; step < steps; step++) {
		unsigned int me = below(SEATS);

		if (!model.seats[me].line)
			make_call(me);
		else if (!below(6))
			interrupt_call(me);
		for (unsigned int i = 0; i < SEATS; i++) {
			if (!agrees(i)) {
				printf("# step %u: seat %u gave %d\n", step, i, puppets[i].result);
				return false;
			}
		}
	}
	return true;
}

int main(int argc, char *argv[])
{
	static const struct {
		const char *name;
		unsigned int max_value;
	} subjects[] = {
		{ "semaphore", LIMIT },	    { "semaphore-binary", 0 }, { "monitor-continue", 0 },
		{ "monitor-wait", 0 },	    { "monitor-urgent", 0 },   { "rwlock-readers", 0 },
		{ "rwlock-writers", 0 },    { "rwlock-fair", 0 },      { "channel-sync", 0 },
		{ "channel-async", LIMIT },
	};

	start_puppets(argc, argv);
	for (size_t i = 0; i < ARRAY_SIZE(subjects); i++) {
		create(subjects[i].name, SEATS, subjects[i].max_value);
		report(follows_model(subjects[i].name, argc > 1 ? 500 : 3000), subjects[i].name,
		       "random calls match the model");
		destroy();
	}

	create("rwlock-readers", SEATS, 0);
	report(!follows_model("rwlock-fair", 3000), "rwlock-readers",
	       "does not pass for rwlock-fair");
	destroy();
	return finish();
}
