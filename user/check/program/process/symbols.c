// SPDX-License-Identifier: GPL-2.0
#include <dwarf.h>
#include <stdlib.h>

#include "image.h"
#include "symbols.h"

#ifdef __aarch64__
#define FRAME_REGISTER 29
#else
#define FRAME_REGISTER 6
#endif

enum storage {
	STORAGE_GLOBAL,
	STORAGE_THREAD,
	STORAGE_FRAME, /* from the frame pointer */
	STORAGE_CALL, /* from the stack pointer at the call */
};

struct declaration {
	const char *name;
	enum storage storage;
	int64_t offset;
	size_t extent; /* its size if that is all that it takes, or 0 */
	bool is_indirect; /* its address is there, as for an array of variable length */
	bool is_parameter;
	Dwarf_Die type, scope;
};

struct function {
	const char *name;
	Dwarf_Addr start, end;
	size_t first_local; /* Its declarations go on to the next function's. */
	Dwarf_Die unit;
};

static Dwarf *dwarf;
static Dwarf_CFI *frames;
static struct declaration *declarations;
static struct function *functions;
static size_t declaration_count, declarations_capacity, function_count, functions_capacity;

static size_t location_of(Dwarf_Die *die, unsigned int name, Dwarf_Attribute *attribute,
			  Dwarf_Op **steps)
{
	size_t count;

	return dwarf_getlocation(dwarf_attr(die, name, attribute), steps, &count) ? 0 : count;
}

static bool find_storage(struct declaration *declaration, Dwarf_Die *die, enum storage of_locals)
{
	Dwarf_Attribute attribute, indexed;
	Dwarf_Addr address;
	Dwarf_Op *steps;
	size_t count = location_of(die, DW_AT_location, &attribute, &steps);

	if (!count || count > 2)
		return false;
	declaration->offset = (int64_t)steps->number;
	declaration->is_indirect = steps[count - 1].atom == DW_OP_deref;
	if (count == 2 && !declaration->is_indirect) {
		declaration->storage = STORAGE_THREAD;
		return steps[1].atom == DW_OP_form_tls_address ||
		       steps[1].atom == DW_OP_GNU_push_tls_address;
	}
	if (steps->atom == DW_OP_addrx && !dwarf_getlocation_attr(&attribute, steps, &indexed) &&
	    !dwarf_formaddr(&indexed, &address)) {
		declaration->offset = (int64_t)address;
		return true;
	}
	if (steps->atom == DW_OP_fbreg)
		declaration->storage = of_locals;
	else if (steps->atom == DW_OP_breg0 + FRAME_REGISTER)
		declaration->storage = STORAGE_FRAME;
	return declaration->storage != STORAGE_GLOBAL || steps->atom == DW_OP_addr;
}

static void add_declaration(Dwarf_Die *die, Dwarf_Die *scope, enum storage of_locals)
{
	struct declaration declaration = { .name = dwarf_diename(die), .scope = *scope };

	if (!declaration.name || !type_of(die, &declaration.type) ||
	    !find_storage(&declaration, die, of_locals))
		return;
	declaration.is_parameter = dwarf_tag(die) == DW_TAG_formal_parameter;
	if (!declaration.is_indirect)
		declaration.extent = extent_of(declaration.type);
	declarations = grow(declarations, &declarations_capacity, declaration_count + 1,
			    sizeof(declaration));
	declarations[declaration_count++] = declaration;
}

static enum storage add_function(Dwarf_Die *die, Dwarf_Die *unit)
{
	struct function function = { .name = dwarf_diename(die),
				     .first_local = declaration_count,
				     .unit = *unit };
	Dwarf_Attribute attribute;
	Dwarf_Op *steps;

	if (function.name && !dwarf_lowpc(die, &function.start) &&
	    !dwarf_highpc(die, &function.end)) {
		functions = grow(functions, &functions_capacity, function_count + 1,
				 sizeof(function));
		functions[function_count++] = function;
	}
	return location_of(die, DW_AT_frame_base, &attribute, &steps) &&
			       steps->atom == DW_OP_call_frame_cfa ?
		       STORAGE_CALL :
		       STORAGE_FRAME;
}

static void read_scope(Dwarf_Die *scope, Dwarf_Die *unit, enum storage of_locals)
{
	Dwarf_Die die;

	for (int end = dwarf_child(scope, &die); !end; end = dwarf_siblingof(&die, &die)) {
		int tag = dwarf_tag(&die);

		if (tag == DW_TAG_variable || tag == DW_TAG_formal_parameter)
			add_declaration(&die, scope, of_locals);
		else if (tag == DW_TAG_subprogram)
			read_scope(&die, unit, add_function(&die, unit));
		else if (tag == DW_TAG_lexical_block || tag == DW_TAG_inlined_subroutine)
			read_scope(&die, unit, of_locals);
	}
}

/* Most checks never need it. */
static void read_symbols(void)
{
	Dwarf_CU *last = NULL;
	Dwarf_Die unit;

	if (dwarf)
		return;
	dwarf = dwarf_begin(image.fd, DWARF_C_READ);
	if (!dwarf)
		fail("cannot read the program's debugging information: %s", dwarf_errmsg(-1));
	frames = dwarf_getcfi_elf(dwarf_getelf(dwarf));
	while (!dwarf_get_units(dwarf, last, &last, NULL, NULL, &unit, NULL))
		read_scope(&unit, &unit, STORAGE_FRAME);
}

static struct function *find_function(const char *code)
{
	Dwarf_Addr address = (uintptr_t)code - (uintptr_t)image.all.start;

	read_symbols();
	for (size_t i = 0; i < function_count; i++)
		if (functions[i].start <= address && address < functions[i].end)
			return &functions[i];
	return NULL;
}

static size_t end_of_locals(const struct function *function)
{
	return function + 1 < functions + function_count ? function[1].first_local :
							   declaration_count;
}

const char *function_at(const char *code)
{
	const struct function *function = find_function(code);

	return function ? function->name : "?";
}

const char *function_start(const char *code)
{
	const struct function *function = find_function(code);

	return function ? image.all.start + function->start : NULL;
}

bool function_has_parameters(const char *code)
{
	const struct function *function = find_function(code);

	if (!function)
		return false;
	for (size_t i = function->first_local; i < end_of_locals(function); i++)
		if (declarations[i].is_parameter)
			return true;
	return false;
}

/* The line of the function itself, at which the code at @address was inlined; or none. */
static struct source_line inlining_at(struct function *function, Dwarf_Addr address)
{
	struct source_line source = {};
	Dwarf_Die *scopes = NULL, *outer = NULL;
	Dwarf_Attribute attribute;
	Dwarf_Word file, line;
	Dwarf_Files *files;
	int count = dwarf_getscopes(&function->unit, address, &scopes);

	count = count > 0 ? dwarf_getscopes_die(scopes, &outer) : 0;
	for (int i = 0; i < count; i++)
		if (!dwarf_formudata(dwarf_attr(&outer[i], DW_AT_call_file, &attribute), &file) &&
		    !dwarf_formudata(dwarf_attr(&outer[i], DW_AT_call_line, &attribute), &line) &&
		    !dwarf_getsrcfiles(&function->unit, &files, NULL))
			source = (struct source_line){ dwarf_filesrc(files, file, NULL, NULL),
						       line };
	free(scopes);
	free(outer);
	return source;
}

bool is_system_header(const char *file)
{
	return file && !strncmp(file, "/usr/", 5) && strstr(file, "/include/");
}

struct source_line source_line_of(const char *place)
{
	struct function *function = place ? find_function(place - 1) : NULL;
	struct source_line caller = {};
	const char *file;
	Dwarf_Line *line;
	int number;

	line = function ? dwarf_getsrc_die(&function->unit, place - 1 - image.all.start) : NULL;
	if (!line || dwarf_lineno(line, &number))
		return (struct source_line){};
	file = dwarf_linesrc(line, NULL, NULL);

	/* The compiler's intrinsics are inlined, and so have no frame to leave. */
	if (is_system_header(file))
		caller = inlining_at(function, place - 1 - image.all.start);
	return caller.file ? caller : (struct source_line){ file, number };
}

static bool visit_at(const struct declaration *declaration, const char *base,
		     const struct thread *owner, variable_visitor *visit, void *data)
{
	struct variable variable = { declaration->name, base + declaration->offset,
				     size_of(declaration->type), declaration->type, owner };

	/* Those with reserved names are the temporaries of the system's macros. */
	if (!strncmp(variable.name, "__", 2))
		return false;
	if (declaration->is_indirect)
		variable.address = *(const char *const *)variable.address;
	return visit(&variable, data);
}

bool visit_globals(variable_visitor *visit, void *data)
{
	read_symbols();
	for (size_t i = 0; i < declaration_count; i++)
		if (declarations[i].storage == STORAGE_GLOBAL &&
		    visit_at(&declarations[i], image.all.start, NULL, visit, data))
			return true;
	return false;
}

/*
 * How far above the frame pointer the stack pointer was at the call; or 0 if that varies, as in a
 * frame that is realigned. The frame pointer points to where its caller's is saved.
 */
static size_t fixed_call_offset(Dwarf_Addr address)
{
	size_t count = 0, offset = 0;
	Dwarf_Op room[3], *steps;
	Dwarf_Frame *frame;

	if (dwarf_cfi_addrframe(frames, address, &frame))
		return 0;
	if (!dwarf_frame_register(frame, FRAME_REGISTER, room, &steps, &count) && count == 2 &&
	    steps[0].atom == DW_OP_call_frame_cfa && steps[1].atom == DW_OP_plus_uconst)
		offset = -steps[1].number;
	free(frame);
	return offset;
}

static size_t call_offset(Dwarf_Addr address)
{
	return fixed_call_offset(address) ?: 2 * sizeof(void *);
}

void frame_extent(const char *code, long *start, long *end)
{
	const struct function *function = find_function(code);
	long byte = *start, next = 0, offset = (long)call_offset(code - image.all.start);

	*end = byte;
	if (!function)
		return;
	for (size_t i = function->first_local; i < end_of_locals(function); i++) {
		const struct declaration *local = &declarations[i];
		long from = local->offset + (local->storage == STORAGE_CALL) * offset;
		long to = from + (long)(local->is_indirect ? sizeof(void *) : size_of(local->type));

		if (local->storage < STORAGE_FRAME)
			continue;
		if (from > byte && from < next)
			next = from;

		/* The address may be that of an array's end. */
		if (from <= byte && byte <= to && (byte < to || to - from > (long)sizeof(u64)))
			*start = from < *start ? from : *start;
		if (from <= byte && byte < to)
			*end = to > *end ? to : *end;
	}
	*end = *end == byte ? next : *end;
}

static bool visit_frame(const struct thread *thread, struct frame frame, variable_visitor *visit,
			void *data)
{
	Dwarf_Addr address = frame.place - 1 - image.all.start;
	size_t offset = call_offset(address);

	for (size_t i = declaration_count; i--;) {
		struct declaration *declaration = &declarations[i];

		if (declaration->storage >= STORAGE_FRAME &&
		    dwarf_haspc(&declaration->scope, address) > 0 &&
		    visit_at(declaration,
			     (char *)frame.base + (declaration->storage == STORAGE_CALL) * offset,
			     thread, visit, data))
			return true;
	}
	return false;
}

bool visit_locals(const struct thread *thread, variable_visitor *visit, void *data)
{
	struct frame frame = frame_of(thread);

	read_symbols();
	for (bool more = frame.place; more; more = frame_leave(&frame, thread))
		if (frame_is_sound(frame, thread) && visit_frame(thread, frame, visit, data))
			return true;
	for (size_t i = 0; i < declaration_count; i++)
		if (declarations[i].storage == STORAGE_THREAD &&
		    visit_at(&declarations[i], (char *)locals_of(thread->index) + space.tls_offset,
			     thread, visit, data))
			return true;
	return false;
}

struct overrun {
	const char *address;
	size_t size;
	bool fits;
	struct variable *variable;
};

static void measure(struct overrun *overrun, const struct declaration *declaration,
		    const char *base)
{
	const char *start = base + declaration->offset;
	size_t offset = (uintptr_t)overrun->address - (uintptr_t)start;

	if (offset >= declaration->extent)
		return;
	overrun->fits |= overrun->size <= declaration->extent - offset;
	*overrun->variable = (struct variable){ .name = declaration->name,
						.address = start,
						.size = declaration->extent };
}

static void measure_all(struct overrun *overrun, enum storage storage, const char *base)
{
	for (size_t i = 0; i < declaration_count && !overrun->fits; i++)
		if (declarations[i].storage == storage)
			measure(overrun, &declarations[i], base);
}

static void measure_frame(struct overrun *overrun, struct frame frame)
{
	const struct function *function = find_function(frame.place - 1);
	size_t offset = fixed_call_offset(frame.place - 1 - image.all.start);

	if (!function)
		return;
	for (size_t i = function->first_local; i < end_of_locals(function); i++)
		if (declarations[i].storage == STORAGE_FRAME ||
		    (declarations[i].storage == STORAGE_CALL && offset))
			measure(overrun, &declarations[i],
				(char *)frame.base +
					(declarations[i].storage == STORAGE_CALL) * offset);
}

/* A frame's variables lie between its callee's base and its caller's. */
static void measure_locals(struct overrun *overrun, const struct thread *thread)
{
	struct frame frame = frame_of(thread), caller = frame;

	for (bool more = frame.place; more && frame_is_sound(frame, thread); frame = caller) {
		more = frame_leave(&caller, thread);
		if (!more || overrun->address < (char *)caller.base)
			measure_frame(overrun, frame);
		if (overrun->address < (char *)frame.base)
			return;
	}
	measure_all(overrun, STORAGE_THREAD, (char *)locals_of(thread->index) + space.tls_offset);
}

bool overrun_variable(const void *address, size_t size, struct variable *variable)
{
	struct overrun overrun = { address, size, false, variable };
	size_t offset = (uintptr_t)address - (uintptr_t)space.lots;

	read_symbols();
	variable->name = NULL;
	if (lies_in(address, image.variables))
		measure_all(&overrun, STORAGE_GLOBAL, image.all.start);
	else if (offset / LOT_SIZE < process->threads && offset % LOT_SIZE < STACK_END)
		measure_locals(&overrun, thread_at(offset / LOT_SIZE));
	return variable->name && !overrun.fits;
}
