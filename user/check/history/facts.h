/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The open state of the history, and how knowledge flows in it. Each kind of fact is a
 * table of rows; a row is some u64s that say what it is about, and then its sets.
 */
#ifndef SYNCDEMO_FACTS_H
#define SYNCDEMO_FACTS_H

#include "holders.h"

#define MAX_USES 4096
#define MAX_WATCHES 1024
#define MAX_STORES 1024
#define MAX_EVENTS 1024

/* In the ledger: an access that some thread is not yet ordered after. */
struct use {
	u64 address;
	u32 size;
	uint16_t quiet_site;
	uint8_t kind; /* USE_* */
	uint8_t thread;
	struct holders known;
};

/* In the ledger: the newest store to a location whose past is not kept. */
struct watch {
	u64 address;
	struct holders aware; /* it came before them in any interleaving that does the same */
	struct holders seen; /* they can no longer read an older store */
	struct holders sealed; /* they can no longer put a store before it */
};

/* In the past: a store. Those of one location are together, the oldest first. */
struct store {
	u64 address;
	u64 value;
	u64 is_update; /* so nothing can come between it and the one before */
	struct holders seen; /* as for a watch */
};

enum event_kind {
	EVENT_ACCESS, /* a seq_cst access */
	EVENT_FENCE, /* a seq_cst fence */
	EVENT_ECHO, /* any access: what a fence that follows it will come after */
	/* These belong to the store at a position, and not to those who know of them. */
	EVENT_ACCESS_OF, /* the seq_cst accesses that wrote or read it */
	EVENT_FENCE_BEFORE_WRITE,
	EVENT_FENCE_BEFORE_READ,
};

/* The stores that something comes after in the order of seq_cst events; see order.c. */
struct precedents {
	struct holders for_accesses;
	struct holders for_fences;
};

/* In the past: seq_cst events that come after a store which not all have seen. */
struct event {
	u64 address;
	uint16_t kind;
	uint16_t position;
	u32 owner; /* the thread + 1, until that goes on to another location */
	struct holders known;
	struct holders passed; /* they know that its thread went on to another location */
	struct precedents after;
};

struct facts {
	struct history_setup setup;
	u64 active;
	struct holders everyone; /* the active threads */
	unsigned int use_count, watch_count, store_count, event_count;
	u64 places[HISTORY_MAX_THREADS]; /* of each thread's last access; 0 is unlike any */
	struct use uses[MAX_USES];
	struct watch watches[MAX_WATCHES];
	struct store stores[MAX_STORES];
	struct event events[MAX_EVENTS];
};

extern struct facts facts;

/* Kinds of knowledge. */
#define KNOWS_ORDER (1U << 0) /* what happens before */
#define KNOWS_VALUES (1U << 1) /* which stores it has seen */
#define KNOWS_AWARE (1U << 2)
#define KNOWS_ALL (KNOWS_ORDER | KNOWS_VALUES | KNOWS_AWARE)

/* facts.c */
void flow(u32 from, u32 to, unsigned int kinds);
void flow_all_values(u32 to);
void forget(u32 holder);
void forget_all(const struct holders *holders);
void rename_holder(u32 from, u32 to); /* @to knows nothing, and @from then does */

/* Makes room at @index, or gives false and spoils the step. */
bool insert_row(void *rows, unsigned int *count, unsigned int limit, size_t size,
		unsigned int index);
void remove_row(void *rows, unsigned int *count, size_t size, unsigned int index);

#define INSERT_ROW(rows, count, index) \
	insert_row(rows, &(count), ARRAY_SIZE(rows), sizeof(*(rows)), index)
#define REMOVE_ROW(rows, count, index) remove_row(rows, &(count), sizeof(*(rows)), index)

static inline u32 now_of(unsigned int thread)
{
	return holder_of(thread, THREAD_NOW);
}

static inline bool is_alone(unsigned int thread)
{
	return !(facts.active & ~(1ULL << thread));
}

static inline bool all_hold(const struct holders *set)
{
	return holders_include(set, &facts.everyone);
}

/* Under sc and tso every atomic access both acquires and releases. */
static inline bool acquires(int order)
{
	return facts.setup.rules != RULES_C11 ||
	       (order != __ATOMIC_RELAXED && order != __ATOMIC_RELEASE);
}

static inline bool releases(int order)
{
	return facts.setup.rules != RULES_C11 || order >= __ATOMIC_RELEASE;
}

/* lessons.c */
struct lesson {
	bool wants_past, keeps_past;
	bool keeps_heads;
	uint8_t wide_offset, wide_size; /* for an aligned 8 bytes with accesses of mixed sizes */
	u64 releasers; /* a bit for each thread that has made a release store there */
};

struct lessons {
	bool is_weak; /* some access is not seq_cst */
	bool keeps_some_past;
	bool keeps_every_past;
};

extern struct lessons lessons;

struct lesson *lesson_at(u64 address); /* good until the next call */
void lessons_begin(void);
void learn_weak(void);
void learn_noticed(unsigned int quiet_site);
void learn_past(u64 address);
void learn_heads(u64 address);
void learn_wide(u64 start, u64 end);

/* ledger.c */
enum entry {
	ENTRY_MADE,
	ENTRY_EXPECTED, /* Nothing is held against it yet. */
	ENTRY_LAST, /* of memory that is gone, so it is not kept */
};

const struct race *ledger_add(const struct use *use, enum entry entry);
void ledger_compare(const struct use *use, bool is_load); /* of an atomic, before it acquires */
void ledger_trim(void);

/* watch.c */
bool watch_has_seen(unsigned int thread, u64 address);
void watch_access(const struct atomic *atomic, bool writes, bool is_update);
void watch_expect(const struct atomic *atomic);
void watches_discard(u64 address, u64 size);
void watches_trim(void);

/* stores.c */
struct location {
	u64 address;
	struct store *stores;
	unsigned int count; /* 0 if all know the newest */
};

struct location location_at(u64 address);
unsigned int location_floor(const struct location *location, unsigned int thread);
void location_see(const struct location *location, unsigned int thread, unsigned int position);
bool location_insert(struct location *location, const struct atomic *atomic,
		     const struct outcome *outcome, bool is_update);
void location_trim(struct location *location);
void stores_discard(u64 address, u64 size);
void stores_trim(void);

/* order.c */
void order_visit(unsigned int thread, u64 place);
bool order_allows(const struct atomic *atomic, const struct outcome *outcome, int order);
void order_access(const struct atomic *atomic, const struct outcome *outcome, int order);
void order_fence(unsigned int thread);
void order_shift(u64 address, unsigned int position);
void order_drop_oldest(u64 address);
void order_discard(u64 address, u64 size);
void order_trim(void);

#endif /* SYNCDEMO_FACTS_H */
