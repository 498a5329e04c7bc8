// SPDX-License-Identifier: GPL-2.0
/* What most kernel code would do: a list, a spinlock, and kmalloc(). */
#include <linux/list.h>
#include <linux/sched.h>
#include <linux/spinlock.h>

#include "baselines.h"

struct spin_list {
	spinlock_t lock ____cacheline_aligned_in_smp; /* protects @items */
	struct list_head items;
};

struct item {
	struct list_head link;
	unsigned long value;
};

static void *spin_list_create(const struct lfbench_params *params)
{
	struct spin_list *list = lfb_alloc_instance(sizeof(*list));

	if (list) {
		spin_lock_init(&list->lock);
		INIT_LIST_HEAD(&list->items);
	}
	return lfb_instance(list, 0);
}

static __always_inline int spin_list_add(struct spin_list *list, unsigned long value, bool at_tail)
{
	struct item *item = kmalloc(sizeof(*item), LFB_NODE_GFP);

	if (!item)
		return -ENOMEM;
	item->value = value;
	spin_lock(&list->lock);
	lf_race_window();
	if (at_tail)
		list_add_tail(&item->link, &list->items);
	else
		list_add(&item->link, &list->items);
	spin_unlock(&list->lock);
	return 0;
}

static int spin_list_push(void *list, unsigned long value)
{
	return spin_list_add(list, value, false);
}

static int spin_list_enqueue(void *list, unsigned long value)
{
	return spin_list_add(list, value, true);
}

static bool spin_list_remove(void *instance, unsigned long *value)
{
	struct spin_list *list = instance;
	struct item *item;

	spin_lock(&list->lock);
	item = list_first_entry_or_null(&list->items, struct item, link);
	lf_race_window();
	if (item)
		list_del(&item->link);
	spin_unlock(&list->lock);

	if (!item)
		return false;
	*value = item->value;
	kfree(item);
	return true;
}

static void spin_list_destroy(void *list)
{
	lfb_drain(list, spin_list_remove);
	kvfree(list);
}

const struct lfbench_target lfb_spin_stack = {
	.name = "spin-stack",
	.description = "A list_head under a spinlock",
	.model = LFBENCH_STACK,
	.create = spin_list_create,
	.destroy = spin_list_destroy,
	.insert = spin_list_push,
	.remove = spin_list_remove,
};

const struct lfbench_target lfb_spin_queue = {
	.name = "spin-queue",
	.description = "A list_head under a spinlock",
	.model = LFBENCH_QUEUE,
	.create = spin_list_create,
	.destroy = spin_list_destroy,
	.insert = spin_list_enqueue,
	.remove = spin_list_remove,
};
