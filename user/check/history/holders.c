// SPDX-License-Identifier: GPL-2.0
#include "check/engine/intern.h"
#include "holders.h"

/* A filter, by address, that spares most plain writes a look at every holder. */
#define FILTER_SIZE 4096

struct holder_name {
	u32 low, high, role;
};

unsigned int holder_words = 1;

static struct intern names;
static u32 thread_holders[HISTORY_MAX_THREADS][THREAD_ROLES]; /* each + 1, or 0 */
static bool filter[FILTER_SIZE];

u32 holder_at(u64 address, unsigned int role)
{
	struct holder_name name = { (u32)address, (u32)(address >> 32), role };
	u32 holder;

	names.width = sizeof(name) / sizeof(u32);
	holder = intern(&names, &name.low, names.width);
	filter[address / 8 % FILTER_SIZE] = true;
	if (holder < 64 * holder_words)
		return holder;
	if (holder >= MAX_HOLDERS)
		history_news.overflow = "atomic variables and locks";
	history_news.learned = true;
	history_news.spoiled = true;
	return 0;
}

/* No location has an address as low as a thread's number. */
u32 holder_of(unsigned int thread, enum thread_role role)
{
	u32 *known = &thread_holders[thread][role];

	if (unlikely(!*known))
		*known = holder_at(thread, role) + 1;
	return *known - 1;
}

static bool may_have_holders(u64 address, u64 size)
{
	if (size > 64)
		return true;
	for (u64 at = address / 8; at <= (address + size - 1) / 8; at++)
		if (filter[at % FILTER_SIZE])
			return true;
	return false;
}

bool holders_within(struct holders *found, u64 address, u64 size, unsigned int roles)
{
	const struct holder_name *name = (const struct holder_name *)names.values;
	bool any = false;

	if (!may_have_holders(address, size))
		return false;
	holders_fill(found, false);
	for (u32 holder = 0; holder < names.count && holder < 64 * holder_words; holder++, name++) {
		if (((u64)name->high << 32 | name->low) - address < size && name->role < roles) {
			holders_add(found, holder);
			any = true;
		}
	}
	return any;
}

void holders_begin(bool at_most)
{
	/* With no ledger there is no second search in which to make room. */
	if (at_most)
		holder_words = MAX_HOLDER_WORDS / 4;
	while (names.count > 64 * holder_words && holder_words < MAX_HOLDER_WORDS)
		holder_words *= 2;
	memset(thread_holders, 0, sizeof(thread_holders));
}

void holders_unlearn(void)
{
	intern_clear(&names);
	memset(filter, 0, sizeof(filter));
	holder_words = 1;
}
