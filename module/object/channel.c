// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a channel. A message that has been sent stays until it is
 * received, whoever closes; a wait that depends on a closed seat ends.
 */
#include "object.h"

static int channel_broken_wait(const struct member *member)
{
	unsigned int peer = member->standing.peer;

	if (peer == SYNCDEMO_ANY_SEAT)
		return 0;
	peer = array_index_nospec(peer, member->seat.count);
	return READ_ONCE(member->object->members[peer].standing.gone) ? -EPIPE : 0;
}

static bool is_another_seat(const struct member *member, unsigned int peer)
{
	return peer < member->seat.count && peer != member->seat.index;
}

static int conclude(struct member *member, int err)
{
	if (err)
		err = member_withdraw(member, member->object->algorithm->channel.withdraw, err);
	member->standing.peer = 0;
	return err;
}

static int channel_send(struct member *member, struct syncdemo_op *op)
{
	const struct object *object = member->object;
	struct letter letter = { .peer = op->peer, .length = op->length };

	if (!is_another_seat(member, letter.peer) || letter.length > sizeof(letter.words))
		return -EINVAL;
	letter.peer = array_index_nospec(letter.peer, member->seat.count);
	letter.length = array_index_nospec(letter.length, sizeof(letter.words) + 1);
	if (READ_ONCE(object->members[letter.peer].standing.gone))
		return -EPIPE;
	memcpy(letter.words, op->message, letter.length);
	member->standing.peer = letter.peer;
	return conclude(member,
			object->algorithm->channel.send(object->shared, &member->seat, &letter));
}

static int channel_receive(struct member *member, struct syncdemo_op *op)
{
	const struct object *object = member->object;
	const struct channel_ops *channel = &object->algorithm->channel;
	struct letter letter = {};
	int err;

	if (op->peer != SYNCDEMO_ANY_SEAT && !is_another_seat(member, op->peer))
		return -EINVAL;
	member->standing.peer = op->peer;
	err = conclude(member, channel->receive(object->shared, &member->seat, op->peer));
	if (err)
		return err;
	channel->collect(object->shared, &member->seat, &letter);
	op->peer = letter.peer;
	op->length = letter.length;
	memcpy(op->message, letter.words, sizeof(op->message));
	return 0;
}

static void channel_leave(struct member *member)
{
	WRITE_ONCE(member->standing.gone, true);
	WRITE_ONCE(member->object->broken, true);
	env_announce(&member->seat);
}

static int channel_configure(const struct algorithm *algorithm, struct syncdemo_create *request,
			     struct setup *setup)
{
	setup->max_value = request->max_value ?: algorithm->channel.max_capacity;
	request->max_value = 0;
	return setup->max_value > algorithm->channel.max_capacity ? -EINVAL : 0;
}

static const char *channel_defect(const struct algorithm *algorithm)
{
	const struct channel_ops *channel = &algorithm->channel;

	if (channel->send && channel->receive && channel->collect && channel->kept)
		return NULL;
	return "a channel needs .channel.send, .receive, .collect and .kept";
}

static void channel_describe(const struct algorithm *algorithm, struct syncdemo_algorithm *entry)
{
	entry->max_value = algorithm->channel.max_capacity;
	if (algorithm->channel.withdraw)
		entry->traits |= SYNCDEMO_TRAIT_WITHDRAWS;
}

static void channel_query(const struct object *object, struct syncdemo_state *state)
{
	for (unsigned int i = 0; i < object->setup.seats; i++)
		state->value += object->algorithm->channel.kept(object->shared, object->setup.seats,
								i);
	state->max_value = object->setup.max_value;
}

static const struct operation channel_operations[] = {
	{ .command = SYNCDEMO_IOC_SEND, .waits = true, .takes = TAKES_LETTER, .run = channel_send },
	{ .command = SYNCDEMO_IOC_RECEIVE,
	  .waits = true,
	  .takes = TAKES_LETTER,
	  .run = channel_receive },
	{}
};

const struct kind channel_kind = {
	.name = "channel",
	.properties = SYNCDEMO_CONSERVATION | SYNCDEMO_FIFO | SYNCDEMO_PROGRESS,
	.operations = channel_operations,
	.defect = channel_defect,
	.configure = channel_configure,
	.describe = channel_describe,
	.query = channel_query,
	.leave = channel_leave,
	.broken_wait = channel_broken_wait,
};
