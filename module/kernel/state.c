// SPDX-License-Identifier: GPL-2.0
/*
 * The state query, as an ioctl and as text in /proc/PID/fdinfo.
 */
#include <linux/proc_fs.h>
#include <linux/string_helpers.h>
#include <linux/uaccess.h>

#include "files.h"

int syncdemo_state_ioctl(struct runtime_object *runtime, const struct ruled_seat *asked,
			 struct syncdemo_state __user *arg)
{
	struct syncdemo_seat_state __user *seats;
	struct syncdemo_state state;
	int err;

	if (copy_from_user(&state, arg, sizeof(state)))
		return -EFAULT;
	err = runtime_query(runtime, asked, &state);
	if (err)
		return err;

	seats = u64_to_user_ptr(state.seat_states);
	for (unsigned int i = 0; i < min(state.seats, state.seat_capacity); i++) {
		struct syncdemo_seat_state seat;

		runtime_query_seat(runtime, i, &seat);
		if (copy_to_user(&seats[i], &seat, sizeof(seat)))
			return -EFAULT;
	}
	return copy_to_user(arg, &state, sizeof(state)) ? -EFAULT : 0;
}

static void show_number(struct seq_file *out, const char *key, u64 value)
{
	seq_printf(out, "syncdemo-%s:\t%llu\n", key, value);
}

static void show_counters(struct seq_file *out, const struct syncdemo_counters *counters)
{
	show_number(out, "operations", counters->operations);
	show_number(out, "waits", counters->waits);
	show_number(out, "parks", counters->parks);
	show_number(out, "abandoned", counters->abandoned);
	show_number(out, "wait-ns", counters->wait_ns);
}

/* A number in /proc belongs to the PID namespace of that mount, whoever reads it. */
static pid_t tid_in_proc(const struct seq_file *out, struct runtime_object *runtime,
			 unsigned int index)
{
	struct pid_namespace *namespace = proc_pid_ns(file_inode(out->file)->i_sb);
	pid_t tid;

	machine_lock(&runtime->roster);
	tid = pid_nr_ns(runtime->object.seats[index].seat.caller.pid, namespace);
	machine_unlock(&runtime->roster);
	return tid;
}

static void show_seat(struct seq_file *out, struct runtime_object *runtime, unsigned int index)
{
	struct syncdemo_seat_state seat;

	runtime_query_seat(runtime, index, &seat);
	if (!(seat.flags & SYNCDEMO_SEAT_JOINED))
		return;
	seat.tid = tid_in_proc(out, runtime, index);
	seq_printf(out, "syncdemo-seat-%u:\tflags=%#x tid=%u holds=%u command=%#x", index,
		   seat.flags, seat.tid, seat.holds, seat.command);
	seq_printf(out, " waiting-ns=%llu operations=%llu\n", seat.waiting_ns,
		   seat.counters.operations);
}

void syncdemo_state_show(struct seq_file *out, struct runtime_object *runtime,
			 const struct ruled_seat *asked)
{
	struct syncdemo_state state = {};

	runtime_query(runtime, asked, &state);
	show_number(out, "id", state.id);
	seq_printf(out, "syncdemo-algorithm:\t%s\n", state.algorithm);
	seq_printf(out, "syncdemo-kind:\t%s\n", runtime->object.kind->name);
	/* In octal, so that no label can pass for a line of ours. */
	seq_puts(out, "syncdemo-label:\t");
	seq_escape_str(out, state.label, ESCAPE_OCTAL | ESCAPE_NAP | ESCAPE_APPEND, "\\");
	seq_putc(out, '\n');
	show_number(out, "policy", state.policy);
	show_number(out, "flags", state.flags);
	show_number(out, "seats", state.seats);
	show_number(out, "joined", state.joined);
	show_number(out, "waiters", state.waiters);
	show_number(out, "value", state.value);
	if (state.holder != SYNCDEMO_NO_SEAT)
		show_number(out, "holder", state.holder);
	show_counters(out, &state.counters);

	if (asked) {
		show_number(out, "seat", state.seat);
		show_seat(out, runtime, state.seat);
		return;
	}
	for (unsigned int i = 0; i < state.seats; i++)
		show_seat(out, runtime, i);
}
