// SPDX-License-Identifier: GPL-2.0
/*
 * Dates, which are always in UTC. The forms with no buffer share one, as the real ones do.
 */
#include <time.h>

#include "library.h"

#define DATE_SIZE 26
#define LONGEST_DATE 512

static struct tm *split_time(const time_t *seconds, struct tm *parts)
{
	struct tm result;

	plain_read(seconds, sizeof(*seconds));
	if (!gmtime_r(seconds, &result))
		return NULL;
	PUT(parts, result);
	return parts;
}

static struct tm *split_time_shared(const time_t *seconds)
{
	return split_time(seconds, &process->variables.date);
}

static size_t format_date(char *text, size_t size, const char *format, const struct tm *parts)
{
	char result[LONGEST_DATE];
	size_t length;

	read_string(format, SIZE_MAX);
	plain_read(parts, sizeof(*parts));
	length = strftime(result, size < sizeof(result) ? size : sizeof(result), format, parts);
	plain_write(text, length + !!length);
	memcpy(text, result, length + !!length);
	return length;
}

static char *write_date(const struct tm *parts, char *text)
{
	return format_date(text, DATE_SIZE, "%a %b %e %T %Y\n", parts) ? text : NULL;
}

static char *write_date_shared(const struct tm *parts)
{
	return write_date(parts, process->variables.date_text);
}

static char *write_time(const time_t *seconds, char *text)
{
	struct tm parts;

	plain_read(seconds, sizeof(*seconds));
	return gmtime_r(seconds, &parts) ? write_date(&parts, text) : NULL;
}

static char *write_time_shared(const time_t *seconds)
{
	return write_time(seconds, process->variables.date_text);
}

const struct service calendar_services[] = {
	SERVICE("gmtime", split_time_shared), SERVICE("localtime", split_time_shared),
	SERVICE("gmtime_r", split_time),      SERVICE("localtime_r", split_time),
	SERVICE("strftime", format_date),     SERVICE("asctime", write_date_shared),
	SERVICE("asctime_r", write_date),     SERVICE("ctime", write_time_shared),
	SERVICE("ctime_r", write_time),	      {},
};
