// SPDX-License-Identifier: GPL-2.0
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#include <syncdemo.h>

#include "output.h"
#include "stop.h"

#define REPLACEMENT_CHARACTER "\xef\xbf\xbd"

const char *kind_name(unsigned int kind)
{
	static const char *const names[] = {
		[0] = "problem",
		[SYNCDEMO_KIND_LOCK] = "lock",
		[SYNCDEMO_KIND_SEMAPHORE] = "semaphore",
		[SYNCDEMO_KIND_BARRIER] = "barrier",
		[SYNCDEMO_KIND_RWLOCK] = "rwlock",
		[SYNCDEMO_KIND_MONITOR] = "monitor",
		[SYNCDEMO_KIND_CHANNEL] = "channel",
	};

	return kind < ARRAY_SIZE(names) ? names[kind] : "unknown";
}

static const char *if_coloured(const char *sequence)
{
	const char *no_colour = getenv("NO_COLOR");

	return isatty(STDOUT_FILENO) && !(no_colour && *no_colour) ? sequence : "";
}

const char *colour_of(enum verdict verdict)
{
	static const char *const colours[] = {
		[VERDICT_OK] = "\033[32m",
		[VERDICT_INCONCLUSIVE] = "\033[33m",
		[VERDICT_VIOLATED] = "\033[1;31m",
	};

	return if_coloured(colours[verdict]);
}

const char *colour_off(void)
{
	return if_coloured("\033[0m");
}

struct figure format_ns(double ns)
{
	static const char *const units[] = { "ns", "us", "ms", "s" };
	struct figure figure;
	size_t unit = 0;

	for (; ns >= 999.5 && unit + 1 < ARRAY_SIZE(units); unit++)
		ns /= 1000;
	snprintf(figure.text, sizeof(figure.text), "%.*f%s", unit && ns < 99.95, ns, units[unit]);
	return figure;
}

struct figure format_count(u64 count)
{
	struct figure figure = {};
	char digits[24], *to = figure.text;
	int length = snprintf(digits, sizeof(digits), "%" PRIu64, count);

	for (int i = 0; i < length; i++) {
		if (i && (length - i) % 3 == 0)
			*to++ = ',';
		*to++ = digits[i];
	}
	return figure;
}

/* The length of the well-formed character at @bytes, or 0. */
static size_t utf8_length(const unsigned char *bytes)
{
	static const u32 least[] = { 0, 0, 0x80, 0x800, 0x10000 };
	size_t length = __builtin_clz(~((u32)bytes[0] << 24));
	u32 code;

	if (!length)
		return 1;
	if (length == 1 || length > 4)
		return 0;
	code = bytes[0] & (0x7f >> length);
	for (size_t i = 1; i < length; i++) {
		if ((bytes[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (bytes[i] & 0x3f);
	}
	if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return 0;
	return length;
}

char *valid_utf8(const char *text)
{
	char *copy = xcalloc(strlen(text) + 1, strlen(REPLACEMENT_CHARACTER)), *to = copy;

	while (*text) {
		size_t length = utf8_length((const unsigned char *)text);

		to = length ? mempcpy(to, text, length) : stpcpy(to, REPLACEMENT_CHARACTER);
		text += length ?: 1;
	}
	return copy;
}

static void put_unless_control(FILE *out, unsigned char byte)
{
	fputc(byte < ' ' || byte == 0x7f ? '?' : byte, out);
}

void put_printable(FILE *out, const char *text)
{
	char *valid = valid_utf8(text);

	for (const char *at = valid; *at; at++)
		put_unless_control(out, *at);
	free(valid);
}

void put_dot_text(FILE *out, const char *text)
{
	char *valid = valid_utf8(text);

	for (const char *at = valid; *at; at++) {
		if (*at == '\n')
			fputs("\\n", out);
		else if (*at == '&')
			fputs("&amp;", out);
		else if (*at == '"' || *at == '\\')
			fprintf(out, "\\%c", *at);
		else
			put_unless_control(out, *at);
	}
	free(valid);
}

struct json_object *json_new_document(const char *command)
{
	struct json_object *document = json_object_new_object();

	json_set_int(document, "schema", JSON_SCHEMA);
	json_set_text(document, "command", command);
	return document;
}

void json_print_document(struct json_object *document)
{
	int style = JSON_C_TO_STRING_PRETTY | JSON_C_TO_STRING_SPACED |
		    JSON_C_TO_STRING_NOSLASHESCAPE;

	puts(json_object_to_json_string_ext(document, style));
	json_object_put(document);
}

struct json_object *json_new_text(const char *text)
{
	char *valid = valid_utf8(text);
	struct json_object *string = json_object_new_string(valid);

	free(valid);
	return string;
}

static struct json_object *set(struct json_object *object, const char *key,
			       struct json_object *child)
{
	if (json_object_object_add(object, key, child))
		fail("out of memory");
	return child;
}

void json_set_text(struct json_object *object, const char *key, const char *text)
{
	set(object, key, json_new_text(text));
}

void json_set_int(struct json_object *object, const char *key, int64_t number)
{
	set(object, key, json_object_new_int64(number));
}

/* JSON has no infinity and no NaN; they become null. */
void json_set_real(struct json_object *object, const char *key, double number)
{
	struct figure figure;

	snprintf(figure.text, sizeof(figure.text), "%.9g", number);
	set(object, key, isfinite(number) ? json_object_new_double_s(number, figure.text) : NULL);
}

void json_set_bool(struct json_object *object, const char *key, bool truth)
{
	set(object, key, json_object_new_boolean(truth));
}

struct json_object *json_set_object(struct json_object *object, const char *key)
{
	return set(object, key, json_object_new_object());
}

struct json_object *json_set_array(struct json_object *object, const char *key)
{
	return set(object, key, json_object_new_array());
}

struct json_object *json_append_object(struct json_object *array)
{
	struct json_object *child = json_object_new_object();

	if (json_object_array_add(array, child))
		fail("out of memory");
	return child;
}

int finish_output(int status)
{
	struct pollfd output = { .fd = STDOUT_FILENO };
	int err;

	if (!fflush(stdout) && !ferror(stdout))
		return status;
	err = errno;
	/* A reader that has seen enough, as head does, wants no message. */
	if (err == EPIPE || (poll(&output, 1, 0) > 0 && output.revents & POLLERR))
		die_of_signal(SIGPIPE);
	fail("the results could not be written: %s", strerror(err));
}
