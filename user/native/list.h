/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A circular list under the kernel's names, as far as the runtime uses them.
 */
#ifndef SYNCDEMO_LIST_H
#define SYNCDEMO_LIST_H

#include "common/kernel-like.h"

struct list_head {
	struct list_head *next;
	struct list_head *prev;
};

static inline void INIT_LIST_HEAD(struct list_head *head)
{
	*head = (struct list_head){ head, head };
}

static inline void list_add_tail(struct list_head *link, struct list_head *head)
{
	*link = (struct list_head){ .next = head, .prev = head->prev };
	link->prev->next = link;
	link->next->prev = link;
}

static inline void list_del(const struct list_head *link)
{
	link->prev->next = link->next;
	link->next->prev = link->prev;
}

static inline void list_move_tail(struct list_head *link, struct list_head *head)
{
	list_del(link);
	list_add_tail(link, head);
}

#define list_first_entry(head, type, member) container_of((head)->next, type, member)

#define list_for_each_entry(entry, head, member)                                    \
	for (struct list_head *list_at = (head)->next;                              \
	     list_at != (head) &&                                                   \
	     ((entry) = container_of(list_at, __typeof__(*(entry)), member), true); \
	     list_at = list_at->next)

#endif /* SYNCDEMO_LIST_H */
