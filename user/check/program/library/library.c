// SPDX-License-Identifier: GPL-2.0
#include <dlfcn.h>
#include <gnu/lib-names.h>

#include "check/program/process/image.h"
#include "library.h"

static const struct service *const tables[] = {
	hook_services,	 plain_services,      atomic_services, thread_services,
	mutex_services,	 condition_services,  rwlock_services, semaphore_services,
	caller_services, c11_thread_services, memory_services, string_services,
	stdio_services,	 scanning_services,   time_services,   process_services,
	cancel_services, calendar_services,
};

/* These take and give only numbers or constant tables, so the real ones serve. */
static const char pure_functions[] =
	" abs labs llabs div ffs ffsl ffsll htonl htons ntohl ntohs tolower toupper isalnum isalpha"
	" isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit"
	" __ctype_b_loc __ctype_tolower_loc __ctype_toupper_loc strerror difftime getpagesize"
	" sched_get_priority_max sched_get_priority_min ";

/* The same, each also with an f for floats. */
static const char pure_math[] =
	" acos asin atan atan2 cbrt ceil copysign cos cosh erf exp exp2 fabs floor fma fmax fmin"
	" fmod hypot ldexp llround log log10 log2 lrint lround pow rint round sin sinh sqrt tan"
	" tanh trunc ";

static bool is_listed(const char *list, const char *name, size_t length)
{
	for (const char *at = list; (at = strchr(at, ' ')); at++)
		if (!strncmp(at + 1, name, length) && at[1 + length] == ' ')
			return true;
	return false;
}

static const struct service *pure_service(const char *name)
{
	size_t length = strlen(name);
	struct service *service;
	void *code;

	if (!length ||
	    !(is_listed(pure_functions, name, length) || is_listed(pure_math, name, length) ||
	      (name[length - 1] == 'f' && is_listed(pure_math, name, length - 1))))
		return NULL;
	code = dlsym(dlopen(LIBM_SO, RTLD_NOW), name);
	if (!code)
		return NULL;
	service = xcalloc(1, sizeof(*service));
	*service = (struct service)SERVICE(name, code);
	return service;
}

const struct service *find_service(const char *name)
{
	/* The headers choose among versions of some functions that differ in no way that matters. */
	if (!strncmp(name, "__isoc99_", 9) || !strncmp(name, "__isoc23_", 9))
		name += 9;
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (const struct service *service = tables[i]; service->name; service++)
			if (!strcmp(service->name, name))
				return service;
	return pure_service(name);
}

int fail_with(int error)
{
	locals_of(self->index)->error = error;
	return -1;
}

void library_begin(void)
{
	struct library_variables *variables = &process->variables;
	char **arguments = heap_allocate((step_rules.argument_count + 1) * sizeof(char *), 0);

	for (int i = 0; i < step_rules.argument_count; i++) {
		size_t size = strlen(step_rules.arguments[i]) + 1;

		arguments[i] = memcpy(heap_allocate(size, 0), step_rules.arguments[i], size);
	}
	self->value = arguments;
	for (size_t i = 0; i < ARRAY_SIZE(variables->streams); i++) {
		variables->streams[i] = (FILE *)&variables->streams[i];
		variables->stream_locks[i].__data.__kind = PTHREAD_MUTEX_RECURSIVE;
	}
	variables->environment = &variables->no_environment;
	variables->optind = 1;
	variables->opterr = 1;
}
