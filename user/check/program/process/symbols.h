/* SPDX-License-Identifier: GPL-2.0 */
/*
 * What the compiler's debugging information says of the program.
 */
#ifndef SYNCDEMO_SYMBOLS_H
#define SYNCDEMO_SYMBOLS_H

#include <elfutils/libdw.h>

#include "step.h"

struct source_line {
	const char *file; /* or NULL */
	unsigned int line;
};

/* @place is an address to return to, or otherwise just after an instruction's first byte. */
struct source_line source_line_of(const char *place);
bool is_system_header(const char *file);
const char *function_at(const char *code); /* or "?" */
const char *function_start(const char *code); /* or NULL */
bool function_has_parameters(const char *code);

/*
 * Widens the byte at *@start from the frame pointer of the function at @code to the variables
 * that hold it. If there is none it is a temporary, which may reach up to the next variable.
 */
void frame_extent(const char *code, long *start, long *end);

/* A variable, and where it is just now. A size of 0 is not known. */
struct variable {
	const char *name;
	const char *address;
	size_t size;
	Dwarf_Die type;
	const struct thread *owner; /* NULL for a global */
};

/* These stop, and give true, as soon as @visit does. A thread's innermost come first. */
typedef bool variable_visitor(const struct variable *variable, void *data);
bool visit_globals(variable_visitor *visit, void *data);
bool visit_locals(const struct thread *thread, variable_visitor *visit, void *data);

/* Do these bytes begin in a variable, and end beyond it? Then it gives that one's name and size. */
bool overrun_variable(const void *address, size_t size, struct variable *variable);

/* types.c */
enum value_kind {
	VALUE_UNSIGNED,
	VALUE_SIGNED,
	VALUE_REAL,
	VALUE_POINTER,
};

/*
 * Writes the way from a value of @type to its part at @offset, such as ".next[2]". It stops
 * at a lock or the like, and at anything that an access of @size bytes covers whole.
 */
enum value_kind put_way_to(FILE *out, Dwarf_Die type, size_t offset, size_t size);

/* Finds a pointer to @target, with a type, in the value at @address, and writes the way to it. */
bool put_way_to_pointer(FILE *out, Dwarf_Die type, const char *address, const void *target,
			Dwarf_Die *pointee);

bool type_of(Dwarf_Die *die, Dwarf_Die *type);
size_t size_of(Dwarf_Die type); /* 0 if it is not known */
bool ends_in_open_array(Dwarf_Die type);
size_t extent_of(Dwarf_Die type); /* of a variable; 0 if it may be larger than its type says */

#endif /* SYNCDEMO_SYMBOLS_H */
