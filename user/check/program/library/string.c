// SPDX-License-Identifier: GPL-2.0
/*
 * Strings and numbers. Each announces its accesses, and then the real function does the work.
 */
#include <stdlib.h>

#include "library.h"

size_t read_string(const char *string, size_t limit)
{
	size_t length;

	if (!limit)
		return 0;
	check_bounds(string, 1, false);
	length = limit > PTRDIFF_MAX ? strlen(string) : strnlen(string, limit);
	plain_read(string, length + (length < limit));
	return length;
}

static size_t length_of(const char *string)
{
	return read_string(string, SIZE_MAX);
}

/* Writes @length bytes and a terminator, and gives where that is. */
static char *put(char *to, const char *from, size_t length)
{
	plain_write(to, length + 1);
	memmove(to, from, length);
	to[length] = '\0';
	return to + length;
}

static char *copy_to_end(char *to, const char *from)
{
	return put(to, from, length_of(from));
}

static char *copy(char *to, const char *from)
{
	copy_to_end(to, from);
	return to;
}

static char *copy_padded(char *to, const char *from, size_t size)
{
	size_t length = read_string(from, size);

	plain_write(to, size);
	memmove(to, from, length);
	memset(to + length, 0, size - length);
	return to;
}

static char *append_some(char *to, const char *from, size_t limit)
{
	put(to + length_of(to), from, read_string(from, limit));
	return to;
}

static char *append(char *to, const char *from)
{
	return append_some(to, from, SIZE_MAX);
}

static char *duplicate_some(const char *string, size_t limit)
{
	size_t length = read_string(string, limit);

	return memcpy(heap_allocate(length + 1, 0), string, length);
}

static char *duplicate(const char *string)
{
	return duplicate_some(string, SIZE_MAX);
}

#define DEFINE_ON_TWO(function)                                       \
	static long read_and_##function(const char *a, const char *b) \
	{                                                             \
		length_of(a);                                         \
		length_of(b);                                         \
		return (long)function(a, b);                          \
	}

DEFINE_ON_TWO(strcmp)
DEFINE_ON_TWO(strcasecmp)
DEFINE_ON_TWO(strstr)
DEFINE_ON_TWO(strspn)
DEFINE_ON_TWO(strcspn)
DEFINE_ON_TWO(strpbrk)

/* The arrays need no terminator if they differ, so neither is read beyond that. */
static int compare_folded(const char *a, const char *b, size_t limit, bool folds)
{
	size_t length = 0;
	int order = 0;

	for (bool more = true; length < limit && more; length++) {
		order = folds ? strncasecmp(a + length, b + length, 1) :
				(uint8_t)a[length] - (uint8_t)b[length];
		more = !order && a[length];
	}
	plain_read(a, length);
	plain_read(b, length);
	return order;
}

static int compare_some(const char *a, const char *b, size_t limit)
{
	return compare_folded(a, b, limit, false);
}

static int compare_some_letters(const char *a, const char *b, size_t limit)
{
	return compare_folded(a, b, limit, true);
}

static const char *find_first(const char *string, int character)
{
	return memchr(string, character, length_of(string) + 1);
}

static const char *find_last(const char *string, int character)
{
	return memrchr(string, character, length_of(string) + 1);
}

static char *next_token(char *string, const char *separators, char **rest)
{
	char *end;

	plain_write(rest, sizeof(*rest));
	string = string ?: *rest;
	string += read_and_strspn(string, separators);
	end = string + strcspn(string, separators);
	*rest = end + !!*end;
	if (*end)
		PUT(end, '\0');
	return end > string ? string : NULL;
}

/* Two threads that call it race for its hidden variable. */
static char *next_shared_token(char *string, const char *separators)
{
	return next_token(string, separators, &process->variables.token);
}

static int copy_error(int error, char *buffer, size_t size)
{
	const char *message = strerror(error);

	if (size)
		put(buffer, message, strnlen(message, size - 1));
	return strlen(message) < size ? 0 : ERANGE;
}

/* GNU's form. */
static char *give_error(int error, char *buffer, size_t size)
{
	copy_error(error, buffer, size);
	return buffer;
}

static void before_number(const char *string, char **end)
{
	length_of(string);
	if (end)
		plain_write(end, sizeof(*end));
	errno = locals_of(self->index)->error;
}

#define DEFINE_CONVERSION(type, name, conversion)                  \
	static type name(const char *string, char **end, int base) \
	{                                                          \
		type number;                                       \
                                                                   \
		before_number(string, end);                        \
		number = conversion;                               \
		locals_of(self->index)->error = errno;             \
		return number;                                     \
	}

DEFINE_CONVERSION(long, to_long, strtol(string, end, base))
DEFINE_CONVERSION(unsigned long, to_unsigned, strtoul(string, end, base))
DEFINE_CONVERSION(double, to_double, strtod(string, end))
DEFINE_CONVERSION(float, to_float, strtof(string, end))

static long to_decimal(const char *string)
{
	return to_long(string, NULL, 10);
}

static double to_real(const char *string)
{
	return to_double(string, NULL, 0);
}

const struct service string_services[] = {
	SERVICE("strlen", length_of),
	SERVICE("strnlen", read_string),
	SERVICE("strcpy", copy),
	SERVICE("stpcpy", copy_to_end),
	SERVICE("strncpy", copy_padded),
	SERVICE("strcat", append),
	SERVICE("strncat", append_some),
	SERVICE("strdup", duplicate),
	SERVICE("strndup", duplicate_some),
	SERVICE("strcmp", read_and_strcmp),
	SERVICE("strcasecmp", read_and_strcasecmp),
	SERVICE("strstr", read_and_strstr),
	SERVICE("strspn", read_and_strspn),
	SERVICE("strcspn", read_and_strcspn),
	SERVICE("strpbrk", read_and_strpbrk),
	SERVICE("strncmp", compare_some),
	SERVICE("strncasecmp", compare_some_letters),
	SERVICE("strchr", find_first),
	SERVICE("strrchr", find_last),
	SERVICE("strtok", next_shared_token),
	SERVICE("strtok_r", next_token),
	SERVICE("strerror_r", give_error),
	SERVICE("__xpg_strerror_r", copy_error),
	SERVICE("strtol", to_long),
	SERVICE("strtoll", to_long),
	SERVICE("strtoimax", to_long),
	SERVICE("strtoul", to_unsigned),
	SERVICE("strtoull", to_unsigned),
	SERVICE("strtoumax", to_unsigned),
	SERVICE("strtod", to_double),
	SERVICE("strtof", to_float),
	SERVICE("atoi", to_decimal),
	SERVICE("atol", to_decimal),
	SERVICE("atoll", to_decimal),
	SERVICE("atof", to_real),
	{},
};
