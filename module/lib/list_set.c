// SPDX-License-Identifier: GPL-2.0
/*
 * The lock-coupling list that Elmas et al. verify.  A node is reached only by the
 * holder of the lock before it, so one that is unlinked can be freed at once.
 * Every operation linearizes while it holds the lock that lf_list_locate() gives.
 */
#include <linux/export.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <lfbench/list_set.h>
#include <lfbench/probe.h>

/* Returns the last node that is below @key, locked. */
static struct lf_list_node *lf_list_locate(struct lf_list_set *set, unsigned long key)
	__acquires(&node->lock)
{
	struct lf_list_node *node = &set->head, *next;

	spin_lock(&node->lock);
	while ((next = node->next) && next->key < key) {
		spin_lock_nested(&next->lock, SINGLE_DEPTH_NESTING);
		spin_unlock(&node->lock);
		/* Tells lockdep that the inner lock is the outer one now. */
		lock_set_subclass(&next->lock.dep_map, 0, _THIS_IP_);
		node = next;
	}
	lf_race_window();
	return node;
}

static bool lf_list_follows(const struct lf_list_node *node, unsigned long key)
{
	return node->next && node->next->key == key;
}

/* In one place, so that all the locks are of one class. */
static void lf_list_node_init(struct lf_list_node *node, unsigned long key)
{
	spin_lock_init(&node->lock);
	node->next = NULL;
	node->key = key;
}

/**
 * lf_list_set_init() - make an empty set
 * @set: the set
 *
 * Context: any.
 */
void lf_list_set_init(struct lf_list_set *set)
{
	lf_list_node_init(&set->head, 0);
}
EXPORT_SYMBOL_GPL(lf_list_set_init);

/**
 * lf_list_set_destroy() - drop the keys that are left
 * @set: the set, which may be freed at once afterwards
 *
 * Context: process; may sleep.
 */
void lf_list_set_destroy(struct lf_list_set *set)
{
	struct lf_list_node *node, *next;

	for (node = set->head.next; node; node = next) {
		next = node->next;
		kfree(node);
		cond_resched();
	}
}
EXPORT_SYMBOL_GPL(lf_list_set_destroy);

/**
 * lf_list_set_add() - add a key
 * @set: the set
 * @key: any key
 *
 * Context: process; may sleep.
 * Return: 1 if it was added, 0 if it was there already, or -ENOMEM.
 */
int lf_list_set_add(struct lf_list_set *set, unsigned long key)
{
	struct lf_list_node *node = kmalloc(sizeof(*node), GFP_KERNEL | __GFP_NOWARN), *before;
	bool present;

	if (!node)
		return -ENOMEM;
	lf_list_node_init(node, key);

	before = lf_list_locate(set, key);
	present = lf_list_follows(before, key);
	if (!present) {
		node->next = before->next;
		before->next = node;
	}
	spin_unlock(&before->lock);

	if (present)
		kfree(node);
	return !present;
}
EXPORT_SYMBOL_GPL(lf_list_set_add);

/**
 * lf_list_set_remove() - take a key out
 * @set: the set
 * @key: any key
 *
 * Context: process.
 * Return: false if it was not there.
 */
bool lf_list_set_remove(struct lf_list_set *set, unsigned long key)
{
	struct lf_list_node *before = lf_list_locate(set, key), *node = before->next;

	if (!lf_list_follows(before, key)) {
		spin_unlock(&before->lock);
		return false;
	}
	/* Waits for whoever is ahead of us to leave it. */
	spin_lock_nested(&node->lock, SINGLE_DEPTH_NESTING);
	before->next = node->next;
	spin_unlock(&node->lock);
	spin_unlock(&before->lock);
	kfree(node);
	return true;
}
EXPORT_SYMBOL_GPL(lf_list_set_remove);

/**
 * lf_list_set_contains() - look a key up
 * @set: the set
 * @key: any key
 *
 * Context: process.
 * Return: true if it is there.
 */
bool lf_list_set_contains(struct lf_list_set *set, unsigned long key)
{
	struct lf_list_node *before = lf_list_locate(set, key);
	const bool present = lf_list_follows(before, key);

	spin_unlock(&before->lock);
	return present;
}
EXPORT_SYMBOL_GPL(lf_list_set_contains);
