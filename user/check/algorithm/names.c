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
#include <unistd.h>

#include "slots.h"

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
	Dwarf_Die member, holder;

	if (dwarf_child(type, &member))
		return false;
	holder = member;
	while (!dwarf_siblingof(&member, &member))
		if (number_of(&member, DW_AT_data_member_location) <= *offset)
			holder = member;
	if (dwarf_diename(&holder))
		fprintf(out, "%s%s", ftell(out) ? "." : "", dwarf_diename(&holder));
	*offset -= number_of(&holder, DW_AT_data_member_location);
	return type_of(&holder, type);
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

	while (found && strcmp(dwarf_diename(type) ?: "", "word") != 0) {
		if (dwarf_tag(type) == DW_TAG_structure_type)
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

static bool find_shared(Dwarf *dwarf, const void *code, Dwarf_Die *die)
{
	struct link_map *map;
	Dwarf_Die unit;
	Dl_info info;

	if (!dladdr1(code, &info, (void **)&map, RTLD_DL_LINKMAP) ||
	    !find_unit(dwarf, (uintptr_t)code - map->l_addr, &unit) || dwarf_child(&unit, die))
		return false;
	while (dwarf_tag(die) != DW_TAG_structure_type ||
	       strcmp(dwarf_diename(die) ?: "", "shared") != 0)
		if (dwarf_siblingof(die, die))
			return false;
	return true;
}

/* Any function of the algorithm's file. */
static const void *code_of(const struct algorithm *algorithm)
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

static bool put_declared_name(FILE *out, const struct slot *slot)
{
	const struct object *object = &model.objects[slot->object - 1].object;
	int fd = model.debug_fd < 0 ? open("/proc/self/exe", O_RDONLY | O_CLOEXEC) :
				      dup(model.debug_fd);
	Dwarf *dwarf = dwarf_begin(fd, DWARF_C_READ);
	Dwarf_Die type;
	bool found = dwarf && find_shared(dwarf, code_of(object->algorithm), &type) &&
		     put_path(out, &type, (const char *)slot->w - (const char *)object->shared);

	dwarf_end(dwarf);
	close(fd);
	return found;
}

char *slot_name(u32 slot, const struct site *site)
{
	const struct slot *named = &slots[slot];
	size_t cell = named->w - model.cells, size;
	char *name = NULL;
	bool found;
	FILE *out;

	if (!named->object) {
		if (cell < MODEL_MAX_CELLS && model.client->cell_name)
			return xasprintf("%s", model.client->cell_name(cell));
		return xasprintf("the guard");
	}
	out = open_memstream(&name, &size);
	if (!out)
		fail("out of memory");
	found = put_declared_name(out, named);
	fclose(out);
	if (found)
		return name;
	free(name);
	return site ? xasprintf("%s", site->text) : xasprintf("word %u", slot);
}
