// SPDX-License-Identifier: GPL-2.0
/*
 * The life of a room and of its seats.
 */
#include "room.h"

static bool request_is_valid(const struct syncdemo_create *request)
{
	if (!memchr(request->algorithm, 0, sizeof(request->algorithm)) ||
	    !memchr(request->label, 0, sizeof(request->label)))
		return false;
	if (request->seed && !(request->flags & SYNCDEMO_CREATE_JITTER))
		return false;
	return !(request->flags & ~(SYNCDEMO_CREATE_JITTER | SYNCDEMO_CREATE_MAPPED)) &&
	       request->policy <= SYNCDEMO_WAIT_PARK && ALL_ZERO(request->reserved);
}

static void seat_init(struct seat *seat, struct room *room, const struct syncdemo_create *request)
{
	seat->room = room;
	seat->parks = room->policy != SYNCDEMO_WAIT_SPIN;
	seat->hooks = request->flags & SYNCDEMO_CREATE_JITTER ? HOOK_JITTER : 0;
	seat->random = request->seed + seat->index * 0x9e3779b9U;
}

/* Checks all of @request, and allocates nothing. */
int room_configure(struct object *object, const struct syncdemo_create *request)
{
	const struct algorithm *algorithm;
	int err;

	if (!request_is_valid(request))
		return -EINVAL;
	algorithm = catalogue_find(request->algorithm);
	if (!algorithm)
		return -ENOENT;
	err = object_configure(object, algorithm, request);
	if (!err && request->flags & SYNCDEMO_CREATE_MAPPED)
		err = mapped_configure(object);
	return err;
}

/* @room is zeroed. */
int room_init(struct room *room, const struct syncdemo_create *request, u64 id)
{
	bool mapped = request->flags & SYNCDEMO_CREATE_MAPPED;
	int err = room_configure(&room->object, request);
	struct syncdemo_algorithm entry;
	struct member *members;
	struct shared *shared;

	if (err)
		return err;

	shared = machine_alloc(object_shared_size(&room->object));
	members = machine_alloc(request->seats * sizeof(*members));
	room->gate = mapped ? machine_gate_alloc() : NULL;
	if (!shared || !members || (mapped && !room->gate) ||
	    sleepers_init(&room->sleepers, request->seats)) {
		machine_gate_free(room->gate);
		machine_free(members);
		machine_free(shared);
		return -ENOMEM;
	}

	algorithm_describe(room->object.algorithm, &entry);
	room->withdraws = entry.traits & SYNCDEMO_TRAIT_WITHDRAWS;
	/* No caller may take one of the kernel's own locks back to user space. */
	if (!(entry.traits & SYNCDEMO_TRAIT_KERNEL_ONLY))
		for (const struct operation *each = room->object.kind->operations; each->run;
		     each++)
			room->operations[operation_slot(each->command)] = each;
	room->id = id;
	room->policy = request->policy;
	snprintf(room->label, sizeof(room->label), "%s", request->label);
	machine_lock_init(&room->roster);
	machine_lock_init(&room->guard);
	object_init(&room->object, shared, members);
	for (unsigned int i = 0; i < request->seats; i++)
		seat_init(&members[i].seat, room, request);
	return 0;
}

/* Every seat has left. */
void room_destroy(struct room *room)
{
	sleepers_destroy(&room->sleepers);
	machine_gate_free(room->gate);
	machine_free(room->object.members);
	machine_free(room->object.shared);
}

static struct member *find_free(struct room *room, unsigned int from, unsigned int to)
{
	machine_assert_locked(&room->roster);
	for (unsigned int i = from; i < to; i++)
		if (!room->object.members[i].seat.joined)
			return &room->object.members[i];
	return NULL;
}

static bool join_is_valid(const struct syncdemo_join *request, unsigned int seats)
{
	unsigned int flags = request->flags;

	if (flags & SYNCDEMO_JOIN_INDEX && request->index >= seats)
		return false;
	if (flags & SYNCDEMO_JOIN_ROBUST && !(flags & SYNCDEMO_JOIN_UNDO))
		return false;
	return !(flags & ~(SYNCDEMO_JOIN_INDEX | SYNCDEMO_JOIN_UNDO | SYNCDEMO_JOIN_ROBUST)) &&
	       ALL_ZERO(request->reserved);
}

int room_join(struct room *room, struct syncdemo_join *request, struct member **member)
{
	bool by_index = request->flags & SYNCDEMO_JOIN_INDEX;
	unsigned int seats = room->object.setup.seats;
	struct member *found;
	int err = -EUSERS;

	if (!join_is_valid(request, seats))
		return -EINVAL;

	machine_lock(&room->roster);
	found = by_index ? find_free(room, request->index, request->index + 1) :
			   find_free(room, 0, seats);
	if (found)
		err = member_join(found, request->flags & SYNCDEMO_JOIN_UNDO);
	if (!err) {
		found->standing.robust = request->flags & SYNCDEMO_JOIN_ROBUST;
		found->seat.joined = true;
		caller_set_current(&found->seat.caller);
		request->index = found->seat.index;
		*member = found;
	}
	machine_unlock(&room->roster);
	return err;
}

/* Frees a seat that has nothing to give up. By itself, it takes back a failed join. */
void room_vacate(struct member *member)
{
	struct seat *seat = &member->seat;

	adaptive_forget(seat);
	machine_lock(&seat->room->roster);
	seat->joined = false;
	caller_clear(&seat->caller);
	machine_unlock(&seat->room->roster);
}

/* No operation is running on the seat, or ever will. */
void room_leave(struct member *member)
{
	machine_trace_leave(&member->seat);
	member_leave(member);
	settle_wakeups(&member->seat);
	room_vacate(member);
}

void room_note_caller(struct seat *seat)
{
	machine_lock(&seat->room->roster);
	caller_set_current(&seat->caller);
	machine_unlock(&seat->room->roster);
}

void env_guard_enter(struct seat *seat, const struct site *site) __acquires(&seat->room->guard)
{
	before_access(seat);
	machine_lock(&seat->room->guard);
	seat->guarded = true;
}

void env_guard_leave(struct seat *seat, const struct site *site) __releases(&seat->room->guard)
{
	seat->guarded = false;
	machine_unlock(&seat->room->guard);
}

void env_announce(struct seat *seat)
{
	note_write(seat, &seat->room->news, false);
}
