/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A thread as an automaton. A point is a thread suspended with a request: its
 * whole stack, so nothing about its future is guessed. What it does next with
 * each answer is found by running its real code once, and looked up from then on.
 */
#ifndef SYNCDEMO_THREAD_H
#define SYNCDEMO_THREAD_H

#include "model.h"

enum action {
	/* These can be the one visible act of a step. */
	DO_LOAD,
	DO_STORE,
	DO_EXCHANGE,
	DO_ADD, /* @operand, and keep the bits of @extra */
	DO_CAS, /* @operand if it holds @extra */
	DO_ENTER,
	DO_DELAY,
	DO_WORK,
	/* These happen in passing, when they can. */
	DO_FENCE,
	DO_LEAVE,
	DO_CHOOSE, /* a number below @operand */
	DO_WAIT, /* the condition was false; answered with 1 to give up */
	DO_RECALL,
	DO_REMEMBER,
	DO_GET_NOTE,
	DO_SET_NOTE,
	DO_SAY,
	DO_NEXT_ROUND,
	/* After these a thread does no more. */
	DO_END,
	DO_FAIL, /* the property in @operand, with the text of @site */
};

struct request {
	const word *w;
	const struct site *site;
	enum action action;
	unsigned int operand;
	unsigned int extra;
	unsigned int zero; /* it is compared as bytes, so it has no padding */
};

enum phase {
	OUTSIDE, /* between rounds */
	TRYING,
	THROUGH, /* it has made progress or given up, and the round is not over */
	ENDED,
};

/* What the checker knows of a thread, beside its stack. */
struct progress {
	const struct site *await; /* the one that it is in */
	u32 rounds; /* counted only if they are bounded */
	uint8_t thread;
	uint8_t phase;
	uint8_t calling; /* the object's index + 1 */
	bool guarded;
	bool past_doorway;
	bool committed; /* its await cannot be abandoned */
	bool gave_up; /* since it last got through */
	uint8_t zero[5];
};

/* What happened on the way from one point to the next. */
#define EVENT_PROGRESS EVENT_OF_FRONT_END(0)
#define EVENT_GAVE_UP EVENT_OF_FRONT_END(1)
#define EVENT_BREATHED EVENT_OF_FRONT_END(2) /* a real thread could be interrupted here */

struct link {
	u32 answer;
	u32 to;
	u32 events;
};

struct point {
	struct request request;
	struct progress progress;
	u32 slot; /* of the request's word */
	u32 link_count;
	struct link *links;
};

extern struct point *points;

/* For the running thread. */
extern struct progress running;
extern unsigned int running_events;
extern struct request asked;
unsigned int suspend(void);

u32 first_point(unsigned int thread);

/* Runs the code, whether or not the result is known. */
struct link run_from(u32 point, u32 answer);
struct link learn_link(u32 point, u32 answer);

static inline struct link follow(u32 point, u32 answer)
{
	const struct point *from = &points[point];

	for (u32 i = 0; i < from->link_count; i++)
		if (from->links[i].answer == answer)
			return from->links[i];
	return learn_link(point, answer);
}

/* The thread at @point, stopped for a misuse that @text names. */
u32 failed_point(u32 point, const char *text);

const struct standing *standing_at(u32 point, unsigned int object);

/* A site whose text lasts, and is at the same address for the same text. */
const struct site *lasting_site(const struct site *place, const char *text);

size_t threads_bytes(void);
void threads_clear(void);

#endif /* SYNCDEMO_THREAD_H */
