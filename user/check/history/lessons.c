// SPDX-License-Identifier: GPL-2.0
/*
 * A search begins by assuming the cheapest of everything, and notices when that is
 * wrong. What it learns takes effect in the next search, or at once if it spoils this one.
 */
#include <stdlib.h>

#include "check/engine/intern.h"
#include "facts.h"

struct site {
	bool found_loud, is_loud;
	bool is_weak;
};

struct history_news history_news;
struct doubts history_doubts;
struct lessons lessons;

static struct intern addresses, places, quiet_sites;
static struct lesson *by_address;
static struct site *sites;
static size_t addresses_capacity, sites_capacity;

static u32 number_of(struct intern *set, u64 address)
{
	u32 key[2] = { (u32)address, (u32)(address >> 32) };

	set->width = ARRAY_SIZE(key);
	return intern(set, key, ARRAY_SIZE(key));
}

struct lesson *lesson_at(u64 address)
{
	u32 known = addresses.count, number = number_of(&addresses, address);

	if (number == known) {
		by_address = grow(by_address, &addresses_capacity, known + 1, sizeof(*by_address));
		by_address[number] = (struct lesson){};
	}
	return &by_address[number];
}

unsigned int history_quiet_site(u64 place, u64 old, int order)
{
	u32 known = places.count, number = number_of(&places, place);

	if (number == known) {
		sites = grow(sites, &sites_capacity, known + 1, sizeof(*sites));
		sites[number] = (struct site){};
	}
	if (sites[number].is_loud)
		return 0;
	sites[number].is_weak |= order != __ATOMIC_SEQ_CST;
	quiet_sites.width = 3;
	number = intern(&quiet_sites, (u32[]){ number, (u32)old, (u32)(old >> 32) }, 3);
	return number < UINT16_MAX ? number + 1 : 0;
}

static const u32 *quiet_key(unsigned int quiet_site)
{
	return quiet_sites.values + 3 * (quiet_site - 1);
}

u64 history_replaced_by(unsigned int quiet_site)
{
	return quiet_key(quiet_site)[1] | (u64)quiet_key(quiet_site)[2] << 32;
}

static void spoil(void)
{
	history_news.learned = true;
	history_news.spoiled = true;
}

void learn_weak(void)
{
	lessons.is_weak = true;
	spoil();
}

/* Its order did not matter while no other thread could notice it. */
void learn_noticed(unsigned int quiet_site)
{
	if (sites[*quiet_key(quiet_site)].is_weak && facts.setup.rules != RULES_SC &&
	    !lessons.is_weak)
		learn_weak();
}

void learn_past(u64 address)
{
	lesson_at(address)->wants_past = true;
	history_news.learned = true;
}

void learn_heads(u64 address)
{
	lesson_at(address)->keeps_heads = true;
	spoil();
}

void history_learn_loud(unsigned int quiet_site)
{
	sites[*quiet_key(quiet_site)].found_loud = true;
	history_news.learned = true;
}

/* Accesses are aligned, so of two that overlap one contains the other. */
void learn_wide(u64 start, u64 end)
{
	struct lesson *lesson = lesson_at(start & ~7ULL);

	if (lesson->wide_size) {
		start &= ~7ULL;
		end = start + 8;
	}
	lesson->wide_offset = start % 8;
	lesson->wide_size = end - start;
	spoil();
}

void lessons_begin(void)
{
	history_news = (struct history_news){};
	lessons.keeps_some_past = facts.setup.no_ledger;
	lessons.is_weak |= facts.setup.no_ledger;
	for (u32 i = 0; i < addresses.count; i++) {
		by_address[i].keeps_past = by_address[i].wants_past;
		lessons.keeps_some_past |= by_address[i].keeps_past;
		history_news.mixed_sizes |= by_address[i].wide_size != 0;
	}
	/* Under TSO all stores are in one order, so no location's past stands alone. */
	lessons.keeps_every_past = facts.setup.no_ledger ||
				   (facts.setup.rules == RULES_TSO && lessons.keeps_some_past);
	for (u32 i = 0; i < places.count; i++)
		sites[i].is_loud |= sites[i].found_loud;
}

bool history_order_shows(void)
{
	return lessons.is_weak && facts.setup.rules == RULES_C11;
}

void history_unlearn(void)
{
	intern_clear(&addresses);
	intern_clear(&places);
	intern_clear(&quiet_sites);
	lessons = (struct lessons){};
	holders_unlearn();
}
