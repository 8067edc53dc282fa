// SPDX-License-Identifier: GPL-2.0
/*
 * Makes a known number of waits of known length, and prints bounds on their
 * total that hold however loaded the machine is.
 *
 *	scripted-holder SCENE LABEL [COMMAND...]
 *
 * The thread "holder" keeps the thread "waiter" waiting WAITS times, for PAUSE_US
 * each. With a COMMAND, it only creates the object and runs that; a
 * scripted-holder further down then plays its scene on the inherited object.
 */
#include <fcntl.h>
#include <libsyncdemo-uring.h>
#include <pthread.h>
#include <semaphore.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "common/output.h"

#define WAITS 5
#define PAUSE_US 20000
#define INHERITED "SCRIPTED_HOLDER_OBJECT"

struct scene {
	const char *name, *algorithm;
	/* Each is an ioctl number, or 0 for nothing. */
	unsigned int holder_takes, holder_gives, waiter_takes, waiter_gives;
	bool through_ring; /* the waiter uses io_uring */
	bool by_proxy; /* a third thread releases the holder's seat */
	bool mapped; /* the holder takes it without the module */
};

#define LOCKING SYNCDEMO_IOC_ACQUIRE, SYNCDEMO_IOC_RELEASE

static const struct scene scenes[] = {
	{ "lock", "ticket", LOCKING, LOCKING, .mapped = false },
	{ "mapped", "ticket", LOCKING, LOCKING, .mapped = true },
	{ "uring", "ticket", LOCKING, LOCKING, .through_ring = true },
	{ "proxy", "ticket", LOCKING, LOCKING, .by_proxy = true },
	{ "signal", "semaphore", 0, SYNCDEMO_IOC_UP, SYNCDEMO_IOC_DOWN, 0, .mapped = false },
	{ "barrier", "counter", 0, SYNCDEMO_IOC_ARRIVE, SYNCDEMO_IOC_ARRIVE, 0, .mapped = false },
};

static const struct scene *scene;
static int holder_seat, waiter_seat;
static sem_t go, done;
static u64 most_waited_ns;

static int must(int result, const char *what)
{
	if (result < 0)
		fail("%s: %s", what, syncdemo_strerror(result));
	return result;
}

static void call(int seat, unsigned int command)
{
	if (command)
		must(syncdemo_call(seat, command, NULL), "call");
}

static void call_through(struct io_uring *ring, int seat, unsigned int command)
{
	struct io_uring_cqe *cqe;

	syncdemo_prep_call(io_uring_get_sqe(ring), seat, command, NULL);
	must(io_uring_submit(ring), "submit");
	must(io_uring_wait_cqe(ring, &cqe), "wait");
	must(cqe->res, "completion");
	io_uring_cqe_seen(ring, cqe);
}

static void *run_waiter(void *unused)
{
	struct io_uring ring;

	prctl(PR_SET_NAME, "waiter");
	if (scene->through_ring)
		must(io_uring_queue_init(2, &ring, 0), "io_uring");
	for (int i = 0; i < WAITS; i++) {
		u64 start;

		sem_wait(&go);
		start = syncdemo_after(0);
		if (scene->through_ring)
			call_through(&ring, waiter_seat, scene->waiter_takes);
		else
			call(waiter_seat, scene->waiter_takes);
		most_waited_ns += syncdemo_after(0) - start;
		call(waiter_seat, scene->waiter_gives);
		sem_post(&done);
	}
	return NULL;
}

static void *give(void *unused)
{
	call(holder_seat, scene->holder_gives);
	return NULL;
}

/* Gives a time that the waiter has certainly waited, by any observer's clock. */
static u64 keep_waiting(void)
{
	struct syncdemo_seat_state seats[2];
	struct syncdemo_state state;
	u64 start;

	sem_post(&go);
	do {
		usleep(500);
		must(syncdemo_query(holder_seat, &state, seats, 2), "query");
	} while (!(seats[1].flags & SYNCDEMO_SEAT_PARKED));
	start = syncdemo_after(0);
	usleep(PAUSE_US);
	return syncdemo_after(0) - start;
}

static void play(int object)
{
	struct json_object *document = json_object_new_object();
	u64 least_ns = 0, most_held_ns = 0;
	struct syncdemo_attachment gate;
	pthread_t waiter, proxy;

	prctl(PR_SET_NAME, "holder");
	holder_seat = must(syncdemo_join(object, NULL), "join");
	waiter_seat = must(syncdemo_join(object, NULL), "join");
	if (scene->mapped)
		must(syncdemo_attach(&gate, object, holder_seat), "attach");
	sem_init(&go, 0, 0);
	sem_init(&done, 0, 0);
	must(-pthread_create(&waiter, NULL, run_waiter, NULL), "thread");
	for (int i = 0; i < WAITS; i++) {
		u64 start = syncdemo_after(0);

		if (scene->mapped)
			must(syncdemo_lock(&gate, SYNCDEMO_FOREVER), "lock");
		else
			call(holder_seat, scene->holder_takes);
		least_ns += keep_waiting();
		if (scene->by_proxy) {
			must(-pthread_create(&proxy, NULL, give, NULL), "thread");
			pthread_join(proxy, NULL);
		} else {
			give(NULL);
		}
		most_held_ns += syncdemo_after(0) - start;
		sem_wait(&done);
	}
	pthread_join(waiter, NULL);
	close(holder_seat);
	close(waiter_seat);

	json_set_int(document, "waits", WAITS);
	json_set_int(document, "least_ns", least_ns);
	json_set_int(document, "most_waited_ns", most_waited_ns);
	json_set_int(document, "most_held_ns", most_held_ns);
	json_print_document(document);
}

static int create(const char *label)
{
	struct syncdemo_create request = { .seats = 2, .policy = SYNCDEMO_WAIT_PARK };

	request.flags = scene->mapped ? SYNCDEMO_CREATE_MAPPED : 0;
	snprintf(request.algorithm, sizeof(request.algorithm), "%s", scene->algorithm);
	snprintf(request.label, sizeof(request.label), "%s", label);
	return must(syncdemo_create(must(syncdemo_open(), "open"), &request), "create");
}

int main(int argc, char *argv[])
{
	const char *inherited = getenv(INHERITED);
	int object;

	for (size_t i = 0; argc > 2 && i < ARRAY_SIZE(scenes); i++)
		if (!strcmp(argv[1], scenes[i].name))
			scene = &scenes[i];
	if (!scene)
		fail("usage: scripted-holder SCENE LABEL [COMMAND...]");

	object = inherited ? (int)parse_number(INHERITED, inherited, 0, 1024) : create(argv[2]);
	if (argc > 3) {
		fcntl(object, F_SETFD, 0);
		setenv(INHERITED, xasprintf("%d", object), 1);
		execvp(argv[3], &argv[3]);
		fail("%s: %s", argv[3], strerror(errno));
	}
	play(object);
	return finish_output(EXIT_OK);
}
