/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Writing results: colour, figures, and users' text in JSON and DOT.
 */
#ifndef SYNCDEMO_OUTPUT_H
#define SYNCDEMO_OUTPUT_H

#include <json-c/json.h>

#include "verdict.h"

#define JSON_SCHEMA 1

/* An &enum syncdemo_kind as users see it; 0 stands for a problem. */
const char *kind_name(unsigned int kind);

/* Escape sequences for stdout; empty unless it is a terminal and NO_COLOR is unset. */
const char *colour_of(enum verdict verdict);
const char *colour_off(void);

/* A short text by value, to use as format_ns(ns).text within one expression. */
struct figure {
	char text[32];
};

struct figure format_ns(double ns); /* 12.3us */
struct figure format_count(u64 count); /* 1,234,567 */

/* A copy to free(), in valid UTF-8: each stray byte becomes U+FFFD. */
char *valid_utf8(const char *text);

/* Writes users' text with no control character left in it. */
void put_printable(FILE *out, const char *text);

/* Writes @text as the inside of a quoted DOT string; a newline breaks the line. */
void put_dot_text(FILE *out, const char *text);

/* {"schema": 1, "command": @command} */
struct json_object *json_new_document(const char *command);
/* Prints it on stdout and frees it. */
void json_print_document(struct json_object *document);

struct json_object *json_new_text(const char *text);
void json_set_text(struct json_object *object, const char *key, const char *text);
void json_set_int(struct json_object *object, const char *key, int64_t number);
void json_set_real(struct json_object *object, const char *key, double number);
void json_set_bool(struct json_object *object, const char *key, bool truth);

/* These add an empty child, and return it. */
struct json_object *json_set_object(struct json_object *object, const char *key);
struct json_object *json_set_array(struct json_object *object, const char *key);
struct json_object *json_append_object(struct json_object *array);

/* Gives @status, unless stdout could not be written: then it fails, or dies of SIGPIPE. */
int finish_output(int status);

#endif /* SYNCDEMO_OUTPUT_H */
