/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the two channels share. Each seat has a mailbox of the channel's
 * capacity, and behind it a queue of the senders that found it full. A
 * synchronous channel is one of capacity 0.
 *
 * A receiver that wants one sender looks in that queue too, so letters from
 * others cannot block it.
 */
#ifndef SYNCDEMO_CHANNEL_H
#define SYNCDEMO_CHANNEL_H

#include "queue.h"

#define LETTER_WORDS (SYNCDEMO_MESSAGE_SIZE / sizeof(unsigned int))

struct slot {
	word sender;
	word length;
	word words[LETTER_WORDS];
};

struct mailbox {
	word listening; /* its owner waits for a letter from wanted */
	word wanted;
	word count;
	struct queue senders;
	struct slot hand; /* the letter that its owner is sending, or has been given */
	struct slot kept[MAX_CAPACITY ?: 1]; /* oldest first */
};

/* The mailboxes follow the places. A sender's place.line is its addressee. */
struct shared {
	word capacity;
	struct place places[];
};

static inline struct mailbox *mailboxes(struct shared *channel, unsigned int seats)
{
	return (struct mailbox *)&channel->places[seats];
}

/* Leaves zeros in @from, so that states which differ only in old letters are one. */
static inline void move_letter(struct seat *seat, struct slot *to, struct slot *from)
{
	unsigned int length = load(&from->length);

	store(&to->sender, load(&from->sender));
	store(&to->length, length);
	store(&from->sender, 0);
	store(&from->length, 0);
	for (unsigned int i = 0; i * sizeof(unsigned int) < length; i++) {
		store(&to->words[i], load(&from->words[i]));
		store(&from->words[i], 0);
	}
}

static inline bool is_wanted(unsigned int wanted, unsigned int sender)
{
	return wanted == SYNCDEMO_ANY_SEAT || wanted == sender;
}

/* Ends the wait of seat @index, at a mailbox of its own or of another. */
static inline void dismiss(struct shared *channel, struct seat *seat, unsigned int index)
{
	struct mailbox *boxes = mailboxes(channel, seat->count);
	struct place *place = &channel->places[index];

	if (load(&boxes[index].listening)) {
		store(&boxes[index].listening, false);
		store(&boxes[index].wanted, 0);
	} else {
		queue_unlink(&boxes[load(&place->line)].senders, channel->places, seat, index);
		store(&place->line, 0);
	}
	store(&place->queued, false);
}

/* If there is room, the first sender that waits at @box leaves its letter and goes. */
static inline void refill(struct shared *channel, struct seat *seat, struct mailbox *box)
{
	unsigned int count = load(&box->count), first = load(&box->senders.first);

	if (!first || count == load(&channel->capacity))
		return;
	move_letter(seat, &box->kept[count], &mailboxes(channel, seat->count)[first - 1].hand);
	store(&box->count, count + 1);
	dismiss(channel, seat, first - 1);
}

static inline int channel_send(struct shared *channel, struct seat *seat,
			       const struct letter *letter)
{
	struct mailbox *boxes = mailboxes(channel, seat->count), *box = &boxes[letter->peer];
	struct slot *hand = &boxes[seat->index].hand;

	guard_enter(seat);
	store(&hand->sender, seat->index);
	store(&hand->length, letter->length);
	for (unsigned int i = 0; i * sizeof(unsigned int) < letter->length; i++)
		store(&hand->words[i], letter->words[i]);

	if (load(&box->listening) && is_wanted(load(&box->wanted), seat->index)) {
		move_letter(seat, &box->hand, hand);
		dismiss(channel, seat, letter->peer);
	} else {
		store(&channel->places[seat->index].line, letter->peer);
		queue_append(&box->senders, channel->places, seat);
		refill(channel, seat, box);
	}
	guard_leave(seat);
	return queue_await(channel->places, seat);
}

static inline bool take_kept(struct shared *channel, struct seat *seat, unsigned int wanted)
{
	struct mailbox *box = &mailboxes(channel, seat->count)[seat->index];
	unsigned int count = load(&box->count), at = 0;

	while (at < count && !is_wanted(wanted, load(&box->kept[at].sender)))
		at++;
	if (at == count)
		return false;
	move_letter(seat, &box->hand, &box->kept[at]);
	for (; at + 1 < count; at++)
		move_letter(seat, &box->kept[at], &box->kept[at + 1]);
	store(&box->count, count - 1);
	refill(channel, seat, box);
	return true;
}

static inline bool take_from_sender(struct shared *channel, struct seat *seat, unsigned int wanted)
{
	struct mailbox *boxes = mailboxes(channel, seat->count);
	unsigned int link = load(&boxes[seat->index].senders.first);

	while (link && !is_wanted(wanted, link - 1))
		link = load(&channel->places[link - 1].behind);
	if (!link)
		return false;
	move_letter(seat, &boxes[seat->index].hand, &boxes[link - 1].hand);
	dismiss(channel, seat, link - 1);
	return true;
}

static inline int channel_receive(struct shared *channel, struct seat *seat, unsigned int wanted)
{
	struct mailbox *box = &mailboxes(channel, seat->count)[seat->index];

	guard_enter(seat);
	if (!take_kept(channel, seat, wanted) && !take_from_sender(channel, seat, wanted)) {
		store(&box->listening, true);
		store(&box->wanted, wanted);
		store(&channel->places[seat->index].queued, true);
	}
	guard_leave(seat);
	return queue_await(channel->places, seat);
}

static inline void channel_collect(struct shared *channel, struct seat *seat, struct letter *letter)
{
	struct slot *hand = &mailboxes(channel, seat->count)[seat->index].hand;

	guard_enter(seat);
	letter->peer = load(&hand->sender);
	letter->length = load(&hand->length);
	store(&hand->sender, 0);
	store(&hand->length, 0);
	for (unsigned int i = 0; i * sizeof(unsigned int) < letter->length; i++) {
		letter->words[i] = load(&hand->words[i]);
		store(&hand->words[i], 0);
	}
	guard_leave(seat);
}

/* A letter that was not sent stays in the hand, to be written over. */
static inline bool channel_withdraw(struct shared *channel, struct seat *seat)
{
	bool done;

	guard_enter(seat);
	done = !load(&channel->places[seat->index].queued);
	if (!done)
		dismiss(channel, seat, seat->index);
	guard_leave(seat);
	return done;
}

static inline unsigned int channel_kept(struct shared *channel, unsigned int seats,
					unsigned int index)
{
	return peek(&mailboxes(channel, seats)[index].count);
}

static inline void channel_init(struct shared *channel, const struct setup *setup)
{
	preset(&channel->capacity, setup->max_value);
}

#define CHANNEL                                                                               \
	.kind = SYNCDEMO_KIND_CHANNEL, .min_seats = 2, SHARED,                                \
	.size_per_seat = sizeof(struct place) + sizeof(struct mailbox), .init = channel_init, \
	.channel.send = channel_send, .channel.receive = channel_receive,                     \
	.channel.collect = channel_collect, .channel.withdraw = channel_withdraw,             \
	.channel.kept = channel_kept, .channel.max_capacity = MAX_CAPACITY

#endif /* SYNCDEMO_CHANNEL_H */
