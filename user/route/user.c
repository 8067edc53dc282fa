// SPDX-License-Identifier: GPL-2.0
/*
 * "--via user": the module's own algorithms, rules and waiting, in this process.
 */
#include "route.h"
#include "runtime/call.h"

static int user_open(void)
{
	return 0;
}

static int user_list(unsigned int index, struct syncdemo_algorithm *entry)
{
	*entry = (struct syncdemo_algorithm){ .index = index };
	return catalogue_list(entry);
}

static int user_create(const struct syncdemo_create *request, struct handle *object)
{
	static atomic_ullong last_id;
	struct runtime_object *runtime = machine_alloc(sizeof(*runtime));
	int err = runtime ? runtime_init(runtime, request, ++last_id) : -ENOMEM;

	if (err) {
		machine_free(runtime);
		return err;
	}
	*object = (struct handle){ .fd = -1, .data = runtime };
	return 0;
}

static void user_destroy(struct handle *object)
{
	runtime_destroy(object->data);
	machine_free(object->data);
	object->data = NULL;
}

static int user_join(const struct handle *object, struct syncdemo_join *request,
		     struct handle *seat)
{
	struct ruled_seat *ruled = NULL;
	int err = runtime_join(object->data, request, &ruled);

	if (!err)
		rules_settle_in(ruled);
	*seat = (struct handle){ .fd = -1, .data = ruled };
	return err;
}

static void user_leave(struct handle *seat)
{
	runtime_leave(seat->data);
	seat->data = NULL;
}

static int call_with(struct ruled_seat *ruled, const struct operation *operation,
		     struct syncdemo_op *op)
{
	return operation_accepts(operation, op) ? runtime_run(ruled, operation, op) : -EINVAL;
}

static int user_call(const struct handle *seat, unsigned int command, struct syncdemo_op *op)
{
	struct ruled_seat *ruled = seat->data;
	const struct operation *operation = runtime_operation(ruled->seat.runtime, command);

	if (!operation)
		return -ENOTTY;
	if (op || operation->takes)
		return call_with(ruled, operation, op ?: &(struct syncdemo_op){});
	return runtime_run(ruled, operation, NULL);
}

static int user_query(const struct handle *object, struct syncdemo_state *state,
		      struct syncdemo_seat_state *seats, unsigned int capacity)
{
	*state = (struct syncdemo_state){};
	runtime_query(object->data, NULL, state);
	for (unsigned int i = 0; i < capacity && i < state->seats; i++)
		runtime_query_seat(object->data, i, &seats[i]);
	return 0;
}

const struct route user_route = {
	.name = "user",
	.open = user_open,
	.list = user_list,
	.create = user_create,
	.destroy = user_destroy,
	.join = user_join,
	.leave = user_leave,
	.call = user_call,
	.query = user_query,
};
