// SPDX-License-Identifier: GPL-2.0
/*
 * The command area of an io_uring entry, as it was when the entry was submitted.
 *
 * A slot of the submission ring is its owner's again once it has been submitted,
 * so io_uring copies an entry that will run later. Linux 6.10 to 6.13 go on pointing
 * at the slot, which by then may hold another operation's arguments.
 *
 * A driver first sees a linked entry when its turn comes. That is too late to copy
 * it, or even to tell whether it has changed. So on those kernels the module makes
 * the copy from the tracepoint that every entry passes as it is submitted.
 */
#include <linux/random.h>
#include <linux/string.h>
#include <linux/tracepoint.h>

#include "compat.h"
#include "uring-area.h"

/* The entry may be in the ring, which its owner can write at any time. */
static void read_entry(const struct io_uring_cmd *cmd, struct syncdemo_uring_cmd *area)
{
	const struct syncdemo_uring_cmd *entry = compat_uring_cmd_area(cmd);

	area->op = READ_ONCE(entry->op);
	area->reserved = READ_ONCE(entry->reserved);
}

#ifdef HAVE_URING_LATE_COPY

/* It lives in the command's pdu, which nobody has initialized or uses before a driver does. */
struct saved_area {
	struct syncdemo_uring_cmd area;
	u64 stamp;
};

static_assert(sizeof(struct saved_area) <= sizeof_field(struct io_uring_cmd, pdu));

static struct tracepoint *submission __ro_after_init;

/* Tells a saved area from what is in the pdu of an entry that is older than the module. */
static u64 stamp __ro_after_init;

/* The entry's file has not been looked up yet, so its number has to do. */
static void save_area(void *unused, struct io_kiocb *request)
{
	struct io_uring_cmd *cmd = io_kiocb_to_cmd(request, struct io_uring_cmd);
	struct saved_area *saved = (struct saved_area *)cmd->pdu;

	if (request->opcode != IORING_OP_URING_CMD || _IOC_TYPE(cmd->cmd_op) != SYNCDEMO_IOC_TYPE)
		return;
	read_entry(cmd, &saved->area);
	saved->stamp = stamp;
}

static void __init find_submission(struct tracepoint *each, void *unused)
{
	if (!strcmp(each->name, "io_uring_submit_req"))
		submission = each;
}

int __init syncdemo_uring_area_init(void)
{
	stamp = get_random_u64();
	if (!IS_ENABLED(CONFIG_TRACEPOINTS))
		return 0;
	for_each_kernel_tracepoint(find_submission, NULL);
	return submission ? tracepoint_probe_register(submission, save_area, NULL) : 0;
}

void syncdemo_uring_area_exit(void)
{
	if (!IS_ENABLED(CONFIG_TRACEPOINTS) || !submission)
		return;
	tracepoint_probe_unregister(submission, save_area, NULL);
	tracepoint_synchronize_unregister();
}

int syncdemo_uring_area_read(struct io_uring_cmd *cmd, struct syncdemo_uring_cmd *area)
{
	const struct saved_area *saved = (const struct saved_area *)cmd->pdu;

	if (submission && saved->stamp == stamp) {
		*area = saved->area;
		return 0;
	}
	/* That leaves the copy that io_uring makes for IOSQE_ASYNC. */
	if (cmd->sqe != cmd_to_io_kiocb(cmd)->async_data)
		return -EOPNOTSUPP;
	read_entry(cmd, area);
	return 0;
}

#else /* io_uring makes the copy */

int __init syncdemo_uring_area_init(void)
{
	return 0;
}

void syncdemo_uring_area_exit(void)
{
}

int syncdemo_uring_area_read(struct io_uring_cmd *cmd, struct syncdemo_uring_cmd *area)
{
	read_entry(cmd, area);
	return 0;
}

#endif
