/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The program's accesses to memory, and those that services make for it.
 */
#ifndef SYNCDEMO_ACCESS_H
#define SYNCDEMO_ACCESS_H

#include "step.h"

/* Entries of a table of services, which ends in an empty one. */
#define SERVICE_OF(kind, name, code, arguments)               \
	{                                                     \
		name, (void (*)(void))(code), kind, arguments \
	}
#define SERVICE(name, code) SERVICE_OF(SERVICE_PLAIN, name, code, 0)
#define SUSPENDS(name, code, arguments) SERVICE_OF(SERVICE_PLAIN, name, code, arguments)
#define VARIADIC(name, code) SERVICE_OF(SERVICE_VARIADIC, name, code, 0)
#define INSIDE(name, code) SERVICE_OF(SERVICE_INSIDE, name, code, 0)
#define DATA(name, code) SERVICE_OF(SERVICE_DATA, name, code, 0)

extern const struct service hook_services[], plain_services[], atomic_services[];

enum memory_kind {
	MEMORY_CONSTANT,
	MEMORY_PRIVATE, /* a part of its own stack that no other thread has been seen to use */
	MEMORY_SHARED,
};

/* access.c. None returns if the access is out of bounds, or a race. */
enum memory_kind check_bounds(const void *address, size_t size, bool writes);
void access_plainly(const void *address, size_t size, bool writes); /* by the program itself */
void plain_read(const void *address, size_t size);
void plain_write(void *address, size_t size);
void plain_write_quietly(void *address, size_t size,
			 const char *verb); /* with no line of its own */
void plain_write_as(void *address, size_t size, const char *verb); /* of a lock or the like */
void use_object(void *object, size_t size);
void report_race(const struct race *race, const char *verb, unsigned int also);
void stack_dies(char *start, char *end);

/* What was learned of the stacks now takes effect. */
void accesses_begin(void);

/* A crash violates "assertions", and @also. */
_Noreturn void crash(unsigned int also, const char *why);
_Noreturn void crash_at(const void *address);
_Noreturn void refuse_import(const char *name);

/* atomic.c. The kernel's look at a futex, which finds the newest value. */
u32 read_futex(const u32 *address);

int thread_fence(int order);

/* Gives false if a volatile access is just a plain one. */
bool access_volatile(void *address, size_t size, bool writes);

/* heap.c */
struct block {
	u32 offset, size;
	u32 is_freed;
	u32 room; /* the bytes up to the next one, which are never 0 */
};

/* The block that is nearest to an address in a heap, and where it starts; or NULL. */
struct block *block_near(const void *address, char **start);
void *heap_allocate(size_t size, size_t alignment);
size_t heap_size_of(void *memory); /* It must be fit to free. */
void heap_free(void *memory);

#endif /* SYNCDEMO_ACCESS_H */
