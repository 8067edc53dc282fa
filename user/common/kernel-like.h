/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The few kernel idioms that the portable code uses, for a process.
 */
#ifndef SYNCDEMO_KERNEL_LIKE_H
#define SYNCDEMO_KERNEL_LIKE_H

#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef uint32_t u32;
typedef uint64_t u64;

#define __aligned(bytes) __attribute__((__aligned__(bytes)))
#define __printf(format_at, first_at) __attribute__((__format__(printf, format_at, first_at)))
#define __acquires(lock)
#define __releases(lock)

#define likely(condition) __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)

#define ARRAY_SIZE(array) (sizeof(array) / sizeof(*(array)))
#define container_of(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

#define array_index_nospec(index, size) (index)

#define READ_ONCE(x) __atomic_load_n(&(x), __ATOMIC_RELAXED)
#define WRITE_ONCE(x, value) __atomic_store_n(&(x), value, __ATOMIC_RELAXED)

/* Each caller says what these order. */
#define smp_load_acquire(pointer) __atomic_load_n(pointer, __ATOMIC_ACQUIRE)
/* Likewise. */
#define smp_store_release(pointer, value) __atomic_store_n(pointer, value, __ATOMIC_RELEASE)

/* The first byte that is not @byte, or NULL. */
static inline const void *memchr_inv(const void *memory, int byte, size_t size)
{
	const unsigned char *bytes = memory;

	for (size_t i = 0; i < size; i++)
		if (bytes[i] != byte)
			return &bytes[i];
	return NULL;
}

#endif /* SYNCDEMO_KERNEL_LIKE_H */
