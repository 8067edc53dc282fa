// SPDX-License-Identifier: GPL-2.0
/*
 * syncdemo lock: run a command while holding a named lock.
 */
#include <getopt.h>
#include <stdlib.h>
#include <unistd.h>

#include "command.h"
#include "common/output.h"
#include "named/job.h"
#include "named/named.h"

#define OWNER_DIED "SYNCDEMO_OWNER_DIED"

static const char help[] =
	"Usage: syncdemo lock NAME [OPTION...] -- COMMAND [ARGUMENT...]\n\n"
	"Wait for the lock called NAME, in order of arrival, and hold it while COMMAND runs.\n"
	"A NAME has 1 to 63 bytes, and is seen only by the same user. It exists while somebody\n"
	"holds it or waits for it, so nothing is ever stale.\n\n"
	"Options:\n"
	"      --read            share the lock with other readers\n"
	"      --slots N         let N commands run at a time\n"
	"      --try             give up rather than wait\n"
	"      --timeout TIME    give up after this long, such as 500ms or 2m\n"
	"      --with ALGORITHM  a lock, rwlock or semaphore of 'syncdemo list'\n"
	"                        (default: rwlock-fair, or with --slots semaphore)\n"
	"  -h, --help            show this help\n\n"
	"Signals reach the command. The lock lasts until the command ends, even if syncdemo\n"
	"is killed, and no longer, even if it leaves a daemon. If a signal kills the command\n"
	"while others wait, the next is warned and has " OWNER_DIED "=1.\n\n"
	"The exit status is the command's; 75 if the lock was not got; 126 if the command\n"
	"cannot be run, and 127 if it is not found; 2 for bad usage.\n\n"
	"Examples:\n"
	"  syncdemo lock backup --try -- rsync -a src/ mirror/\n"
	"  syncdemo lock database --read -- ./make-report\n"
	"  for f in *.tar; do syncdemo lock cores --slots 4 -- xz \"$f\" & done\n";

struct request {
	const char *name, *algorithm;
	unsigned int slots;
	bool read, try;
	u64 timeout_ns;
	char **command;
};

/* Options may stand on either side of the name. Gives false after --help. */
static bool read_options(struct request *request, int argc, char *argv[])
{
	static const struct option options[] = { { "with", required_argument, NULL, 'w' },
						 { "read", no_argument, NULL, 'r' },
						 { "slots", required_argument, NULL, 's' },
						 { "try", no_argument, NULL, 'n' },
						 { "timeout", required_argument, NULL, 't' },
						 { "help", no_argument, NULL, 'h' },
						 {} };
	int option;

	while ((option = getopt_long(argc, argv, "-:h", options, NULL)) != -1) {
		switch (option) {
		case 1:
			if (request->name) {
				request->command = &argv[optind - 1];
				return true;
			}
			request->name = optarg;
			break;
		case 'w':
			request->algorithm = optarg;
			break;
		case 'r':
			request->read = true;
			break;
		case 's':
			request->slots = parse_number("--slots", optarg, 1, SYNCDEMO_MAX_SEATS);
			break;
		case 'n':
			request->try = true;
			break;
		case 't':
			request->timeout_ns = parse_duration_ns("--timeout", optarg);
			break;
		case 'h':
			return false;
		default:
			fail_option("lock", option, argv);
		}
	}
	/* "-- NAME -- COMMAND" is for a name that begins with a dash. */
	if (!request->name && optind + 1 < argc && !strcmp(argv[optind + 1], "--")) {
		request->name = argv[optind];
		optind += 2;
	}
	request->command = &argv[optind];
	return true;
}

static void check_request(const struct request *request)
{
	check_name("lock", request->name);
	if (!*request->command)
		fail("give a command to run after --");
	if (request->try && request->timeout_ns)
		fail("give just one of --try and --timeout");
	if (request->read && request->slots)
		fail("give just one of --read and --slots");
}

static void check_algorithm(const struct request *request, const struct syncdemo_algorithm *entry)
{
	const char *kind = kind_name(entry->kind);

	if (entry->kind != SYNCDEMO_KIND_LOCK && entry->kind != SYNCDEMO_KIND_RWLOCK &&
	    entry->kind != SYNCDEMO_KIND_SEMAPHORE)
		fail("--with takes a lock, rwlock or semaphore, and %s is a %s", entry->name, kind);
	if (entry->traits & SYNCDEMO_TRAIT_KERNEL_ONLY)
		fail("%s can be held only inside the kernel; try --with ticket", entry->name);
	if (request->read && entry->kind != SYNCDEMO_KIND_RWLOCK)
		fail("--read needs an rwlock, and %s is a %s", entry->name, kind);
	if (request->slots && entry->kind != SYNCDEMO_KIND_SEMAPHORE)
		fail("--slots needs a semaphore, and %s is a %s", entry->name, kind);
	if (request->slots > entry->max_value)
		fail("%s has at most --slots %u", entry->name, entry->max_value);
	if (entry->flaws)
		complain("%s is flawed on purpose; 'syncdemo check %s' shows how", entry->name,
			 entry->name);
}

/* Gives the result of the acquire or down, or of the join if that failed. */
static int take(const struct request *request, int device, const struct syncdemo_algorithm *entry,
		struct hold *hold)
{
	struct syncdemo_create wanted = { .policy = SYNCDEMO_WAIT_PARK, .seats = entry->max_seats };
	bool counting = entry->kind == SYNCDEMO_KIND_SEMAPHORE;
	u64 until = request->try ? SYNCDEMO_NO_WAIT : SYNCDEMO_FOREVER;

	if (request->timeout_ns)
		until = syncdemo_after(request->timeout_ns);
	memcpy(wanted.algorithm, entry->name, sizeof(wanted.algorithm));
	if (counting) {
		wanted.value = request->slots ?: 1;
		wanted.max_value = wanted.value;
	}
	hold->release = counting ? SYNCDEMO_IOC_UP : SYNCDEMO_IOC_RELEASE;
	hold->seat = join_named(device, request->name, &wanted,
				counting ? SYNCDEMO_JOIN_UNDO | SYNCDEMO_JOIN_ROBUST : 0);
	if (hold->seat < 0)
		return hold->seat;
	if (counting)
		return syncdemo_down(hold->seat, until);
	return request->read ? syncdemo_acquire_read(hold->seat, until) :
			       syncdemo_acquire(hold->seat, until);
}

static void explain_refusal(const char *name, const struct syncdemo_algorithm *entry, int err)
{
	if (err == -EAGAIN || err == -ETIMEDOUT)
		complain_of(name, "is %sheld; 'syncdemo ps' shows by whom",
			    err == -ETIMEDOUT ? "still " : "");
	else if (err == -EUSERS)
		complain_of(name, "already has %u holders and waiters, which is the limit of %s",
			    entry->max_seats, entry->name);
	else
		complain_of(name, "cannot be taken: %s", syncdemo_strerror(err));
}

static int run_lock(int argc, char *argv[])
{
	struct syncdemo_algorithm entry;
	struct request request = {};
	struct hold hold = {};
	int device, err;

	if (!read_options(&request, argc, argv)) {
		fputs(help, stdout);
		return EXIT_OK;
	}
	check_request(&request);
	device = open_device();
	entry = find_algorithm(device,
			       request.algorithm ?: (request.slots ? "semaphore" : "rwlock-fair"));
	check_algorithm(&request, &entry);

	err = take(&request, device, &entry, &hold);
	hold.after_death = err == -EOWNERDEAD;
	if (err && !hold.after_death) {
		explain_refusal(request.name, &entry, err);
		return EXIT_NOT_NOW;
	}
	/* One that we inherited was about another lock. */
	unsetenv(OWNER_DIED);
	if (hold.after_death) {
		complain_of(
			request.name,
			"was last held by a command that died, and may have left work half done");
		if (setenv(OWNER_DIED, "1", 1))
			fail("out of memory");
	}
	return run_job(&hold, request.command);
}

COMMAND(lock) = {
	.name = "lock",
	.summary = "run a command while holding a named lock",
	.run = run_lock,
};
