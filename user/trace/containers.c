// SPDX-License-Identifier: GPL-2.0
#include <search.h>
#include <stdlib.h>

#include "containers.h"

struct node {
	u64 key;
	u64 record[];
};

static int compare_keys(const void *a, const void *b)
{
	const struct node *left = a, *right = b;

	return (left->key > right->key) - (left->key < right->key);
}

void *map_find(const struct map *map, u64 key)
{
	struct node wanted = { .key = key };
	struct node **found = tfind(&wanted, &map->root, compare_keys);

	return found ? (*found)->record : NULL;
}

void *map_get(struct map *map, u64 key, size_t size)
{
	void *record = map_find(map, key);
	struct node *node;

	if (record)
		return record;
	node = xcalloc(1, sizeof(*node) + size);
	node->key = key;
	if (!tsearch(node, &map->root, compare_keys))
		fail("out of memory");
	return node->record;
}

void map_free(struct map *map)
{
	tdestroy(map->root, free);
	map->root = NULL;
}
