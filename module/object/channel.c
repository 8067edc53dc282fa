// SPDX-License-Identifier: GPL-2.0
/*
 * The rules of a channel. A message that has been sent stays until it is
 * received, whoever closes; a wait that depends on a closed seat ends.
 */
#include "object.h"

static int channel_broken_wait(const struct ruled_seat *ruled)
{
	unsigned int peer = ruled->record.peer;

	if (peer == SYNCDEMO_ANY_SEAT)
		return 0;
	peer = array_index_nospec(peer, ruled->seat.count);
	return READ_ONCE(ruled->object->seats[peer].record.gone) ? -EPIPE : 0;
}

static bool is_another_seat(const struct ruled_seat *ruled, unsigned int peer)
{
	return peer < ruled->seat.count && peer != ruled->seat.index;
}

static int conclude(struct ruled_seat *ruled, int err)
{
	if (err)
		err = rules_withdraw(ruled, ruled->object->algorithm->channel.withdraw, err);
	ruled->record.peer = 0;
	return err;
}

static int channel_send(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;
	struct letter letter = { .peer = op->peer, .length = op->length };

	if (!is_another_seat(ruled, letter.peer) || letter.length > sizeof(letter.words))
		return -EINVAL;
	letter.peer = array_index_nospec(letter.peer, ruled->seat.count);
	letter.length = array_index_nospec(letter.length, sizeof(letter.words) + 1);
	if (READ_ONCE(object->seats[letter.peer].record.gone))
		return -EPIPE;
	memcpy(letter.words, op->message, letter.length);
	ruled->record.peer = letter.peer;
	return conclude(ruled,
			object->algorithm->channel.send(object->shared, &ruled->seat, &letter));
}

static int channel_receive(struct ruled_seat *ruled, struct syncdemo_op *op)
{
	const struct object *object = ruled->object;
	const struct channel_ops *channel = &object->algorithm->channel;
	struct letter letter = {};
	int err;

	if (op->peer != SYNCDEMO_ANY_SEAT && !is_another_seat(ruled, op->peer))
		return -EINVAL;
	ruled->record.peer = op->peer;
	err = conclude(ruled, channel->receive(object->shared, &ruled->seat, op->peer));
	if (err)
		return err;
	channel->collect(object->shared, &ruled->seat, &letter);
	op->peer = letter.peer;
	op->length = letter.length;
	memcpy(op->message, letter.words, sizeof(op->message));
	return 0;
}

static void channel_leave(struct ruled_seat *ruled)
{
	WRITE_ONCE(ruled->record.gone, true);
	WRITE_ONCE(ruled->object->broken, true);
	env_announce(&ruled->seat);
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
