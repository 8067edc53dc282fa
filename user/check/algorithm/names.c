// SPDX-License-Identifier: GPL-2.0
/*
 * From a word's address to a name such as seats[1].number, by the compiler's
 * description of struct shared. Without that, the source's expression must do.
 */
#include <dlfcn.h>
#include <dwarf.h>
#include <elfutils/libdw.h>
#include <fcntl.h>
#include <link.h>
#include <stdlib.h>

#include "common/external.h"
#include "names.h"

static bool type_of(Dwarf_Die *die, Dwarf_Die *type)
{
	Dwarf_Attribute attribute;

	return dwarf_formref_die(dwarf_attr(die, DW_AT_type, &attribute), type);
}

static Dwarf_Word number_of(Dwarf_Die *die, unsigned int name)
{
	Dwarf_Attribute attribute;
	Dwarf_Word number = 0;

	dwarf_formudata(dwarf_attr(die, name, &attribute), &number);
	return number;
}

/* Goes from @type to the member that holds @offset. */
static bool enter_member(FILE *out, Dwarf_Die *type, Dwarf_Word *offset)
{
	Dwarf_Die member, found;

	if (dwarf_child(type, &member))
		return false;
	found = member;
	while (!dwarf_siblingof(&member, &member))
		if (number_of(&member, DW_AT_data_member_location) <= *offset)
			found = member;
	if (dwarf_diename(&found))
		fprintf(out, "%s%s", ftell(out) ? "." : "", dwarf_diename(&found));
	*offset -= number_of(&found, DW_AT_data_member_location);
	return type_of(&found, type);
}

static bool enter_element(FILE *out, Dwarf_Die *type, Dwarf_Word *offset)
{
	Dwarf_Word strides[8], lengths[8];
	unsigned int count = 0;
	Dwarf_Die range;

	if (dwarf_child(type, &range))
		return false;
	do
		lengths[count++] = number_of(&range, DW_AT_count) ?:
					   number_of(&range, DW_AT_upper_bound) + 1;
	while (count < ARRAY_SIZE(lengths) && !dwarf_siblingof(&range, &range));
	if (!type_of(type, type) || dwarf_aggregate_size(type, &strides[count - 1]))
		return false;
	for (unsigned int i = count - 1; i; i--)
		strides[i - 1] = strides[i] * lengths[i];
	for (unsigned int i = 0; i < count && strides[i]; i++) {
		fprintf(out, "[%lu]", (unsigned long)(*offset / strides[i]));
		*offset %= strides[i];
	}
	return true;
}

static bool put_path(FILE *out, Dwarf_Die *type, Dwarf_Word offset)
{
	bool found = true;

	while (found && dwarf_tag(type) != DW_TAG_pointer_type &&
	       strcmp(dwarf_diename(type) ?: "", "word") != 0) {
		if (dwarf_tag(type) == DW_TAG_structure_type ||
		    dwarf_tag(type) == DW_TAG_union_type)
			found = enter_member(out, type, &offset);
		else if (dwarf_tag(type) == DW_TAG_array_type)
			found = enter_element(out, type, &offset);
		else
			found = type_of(type, type);
	}
	return found;
}

/* dwarf_addrdie() needs .debug_aranges, which clang does not write. */
static bool find_unit(Dwarf *dwarf, Dwarf_Addr address, Dwarf_Die *unit)
{
	for (Dwarf_CU *each = NULL; !dwarf_get_units(dwarf, each, &each, NULL, NULL, unit, NULL);)
		if (dwarf_haspc(unit, address) > 0)
			return true;
	return false;
}

/* A compiled file, and where it is loaded. */
struct unit {
	Dwarf_Die die;
	uintptr_t base;
};

/* The files stay loaded, and so their debugging information stays open. */
static Dwarf *dwarf_of(const struct link_map *map)
{
	static struct opened {
		const struct link_map *map;
		Dwarf *dwarf;
		struct opened *next;
	} * all;
	struct opened *each = all;

	while (each && each->map != map)
		each = each->next;
	if (!each) {
		int fd = open(*map->l_name ? map->l_name : "/proc/self/exe", O_RDONLY | O_CLOEXEC);

		each = xcalloc(1, sizeof(*each));
		*each = (struct opened){ map, dwarf_begin(fd, DWARF_C_READ), all };
		all = each;
	}
	return each->dwarf;
}

static bool unit_of(const void *code, struct unit *unit)
{
	struct link_map *map;
	Dl_info info;

	if (!code || !dladdr1(code, &info, (void **)&map, RTLD_DL_LINKMAP) || !dwarf_of(map))
		return false;
	unit->base = map->l_addr;
	return find_unit(dwarf_of(map), (uintptr_t)code - unit->base, &unit->die);
}

static char *path_in(const char *name, Dwarf_Die *type, Dwarf_Word offset)
{
	char *path = NULL;
	size_t size;
	FILE *out = xopen_memstream(&path, &size);
	bool found;

	fputs(name, out);
	found = put_path(out, type, offset);
	fclose(out);
	if (found)
		return path;
	free(path);
	return NULL;
}

const void *code_of(const struct algorithm *algorithm)
{
	switch (algorithm->kind) {
	case SYNCDEMO_KIND_SEMAPHORE:
		return algorithm->semaphore.down;
	case SYNCDEMO_KIND_BARRIER:
		return algorithm->barrier.wait;
	case SYNCDEMO_KIND_CHANNEL:
		return algorithm->channel.send;
	default:
		return algorithm->lock.acquire;
	}
}

char *declared_name(const struct object *object, const word *w)
{
	struct unit unit;
	Dwarf_Die type;

	if (!unit_of(code_of(object->algorithm), &unit) || dwarf_child(&unit.die, &type))
		return NULL;
	while (dwarf_tag(&type) != DW_TAG_structure_type ||
	       strcmp(dwarf_diename(&type) ?: "", "shared") != 0)
		if (dwarf_siblingof(&type, &type))
			return NULL;
	return path_in("", &type, (const char *)w - (const char *)object->shared);
}

char *slot_name(u32 slot, const struct site *site)
{
	const struct slot *named = &slots[slot];
	size_t cell = named->w - model.cells;
	char *name;

	if (!named->object) {
		if (cell < MODEL_MAX_CELLS && model.client->cell_name)
			return xasprintf("%s", model.client->cell_name(cell));
		return xasprintf("the guard");
	}
	name = declared_name(&model.objects[named->object - 1].object, named->w);
	if (name)
		return name;
	return site ? xasprintf("%s", site->text) : xasprintf("word %u", slot);
}

/* NULL if the compiler has split the variable up, or done away with it. */
static const void *const *address_of(Dwarf_Die *variable, uintptr_t base)
{
	Dwarf_Attribute location, indexed;
	Dwarf_Addr address;
	Dwarf_Op *expression;
	size_t length;

	if (dwarf_getlocation(dwarf_attr(variable, DW_AT_location, &location), &expression,
			      &length) ||
	    length != 1)
		return NULL;
	address = expression->number;
	if (expression->atom != DW_OP_addr &&
	    (dwarf_getlocation_attr(&location, expression, &indexed) ||
	     dwarf_formaddr(&indexed, &address)))
		return NULL;
	/* NOLINTNEXTLINE(performance-no-int-to-ptr) */
	return address ? (const void *const *)(base + address) : NULL;
}

static char *name_in(Dwarf_Die *variable, uintptr_t base, const void *pointer)
{
	const void *const *cells = address_of(variable, base);
	Dwarf_Word size;
	Dwarf_Die type;

	if (!cells || !type_of(variable, &type) || dwarf_aggregate_size(&type, &size))
		return NULL;
	for (size_t i = 0; i < size / sizeof(*cells); i++)
		if (!memcmp(&cells[i], &pointer, sizeof(pointer)))
			return path_in(dwarf_diename(variable), &type, i * sizeof(*cells));
	return NULL;
}

char *pointer_name(const void *code, const void *pointer, const char *hint)
{
	char *best = NULL, *name;
	Dwarf_Die variable;
	struct unit unit;

	if (!unit_of(code, &unit) || dwarf_child(&unit.die, &variable))
		return NULL;
	do {
		const char *own = dwarf_diename(&variable);

		if (dwarf_tag(&variable) != DW_TAG_variable || !own ||
		    (best && strncmp(hint, own, strlen(own)) != 0))
			continue;
		name = name_in(&variable, unit.base, pointer);
		if (name) {
			free(best);
			best = name;
		}
	} while (!dwarf_siblingof(&variable, &variable));
	return best;
}

struct site place_of_code(const void *code)
{
	Dl_info theirs, checked;
	struct unit unit;
	Dwarf_Line *line;
	int number;

	/* A line of the C library, or of the checker, would not help a user. */
	if (!dladdr(code, &theirs) || !dladdr(model.code, &checked) ||
	    theirs.dli_fbase != checked.dli_fbase || !unit_of(code, &unit))
		return (struct site){};
	line = dwarf_getsrc_die(&unit.die, (uintptr_t)code - unit.base);
	if (!line || dwarf_lineno(line, &number) || !number)
		return (struct site){};
	return (struct site){ .file = dwarf_linesrc(line, NULL, NULL), .line = number };
}

char *source_path(const char *file)
{
	char *root, *path;

	if (model.is_external || *file == '/')
		return xasprintf("%s", file);
	root = libexec_path("source");
	path = xasprintf("%s/%s", root, file);
	free(root);
	return path;
}
