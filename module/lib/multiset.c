// SPDX-License-Identifier: GPL-2.0
/*
 * Figure 1 of Elmas et al., "Simplifying linearizability proofs with reduction and
 * abstraction" (2010), with FindSlot as the loop that it stands for.  The figure
 * has two data races, which are mended here: it frees a slot without its lock,
 * and LookUp reads the element of a slot that is only reserved.
 */
#include <linux/export.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

#include <lfbench/multiset.h>
#include <lfbench/probe.h>

enum lf_slot_state {
	LF_SLOT_EMPTY,
	LF_SLOT_RESERVED,
	LF_SLOT_FULL,
};

/* @lock protects @state.  @element belongs to whoever has reserved the slot, until it is full. */
struct lf_multiset_slot {
	spinlock_t lock;
	enum lf_slot_state state;
	unsigned long element;
};

/**
 * lf_multiset_init() - make an empty multiset
 * @set: the multiset
 * @slots: the most elements that it is to hold
 *
 * Context: process; may sleep.
 * Return: 0 or -ENOMEM.
 */
int lf_multiset_init(struct lf_multiset *set, unsigned int slots)
{
	struct lf_multiset_slot *slot;

	set->slots = kvcalloc(slots, sizeof(*slot),
			      GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
	if (!set->slots)
		return -ENOMEM;
	set->end = set->slots + slots;
	for (slot = set->slots; slot < set->end; slot++)
		spin_lock_init(&slot->lock);
	return 0;
}
EXPORT_SYMBOL_GPL(lf_multiset_init);

/**
 * lf_multiset_destroy() - free the slots
 * @set: the multiset, which may be freed at once afterwards
 *
 * Context: process; may sleep.
 */
void lf_multiset_destroy(struct lf_multiset *set)
{
	kvfree(set->slots);
}
EXPORT_SYMBOL_GPL(lf_multiset_destroy);

/* FindSlot.  Returns a slot that is now reserved, or NULL. */
static struct lf_multiset_slot *lf_slot_reserve(struct lf_multiset *set)
{
	struct lf_multiset_slot *slot;
	bool found;

	for (slot = set->slots; slot < set->end; slot++) {
		spin_lock(&slot->lock);
		found = slot->state == LF_SLOT_EMPTY;
		if (found) {
			lf_race_window();
			slot->state = LF_SLOT_RESERVED;
		}
		spin_unlock(&slot->lock);
		if (found)
			return slot;
	}
	return NULL;
}

static void lf_slot_set(struct lf_multiset_slot *slot, enum lf_slot_state state)
{
	spin_lock(&slot->lock);
	slot->state = state;
	spin_unlock(&slot->lock);
}

/**
 * lf_multiset_insert() - add an element
 * @set: the multiset
 * @element: any value
 *
 * Context: process.
 * Return: false if it found no room.
 */
bool lf_multiset_insert(struct lf_multiset *set, unsigned long element)
{
	struct lf_multiset_slot *slot = lf_slot_reserve(set);

	if (!slot)
		return false;
	slot->element = element;
	/* Linearization point. */
	lf_slot_set(slot, LF_SLOT_FULL);
	return true;
}
EXPORT_SYMBOL_GPL(lf_multiset_insert);

/**
 * lf_multiset_insert_pair() - add two elements at once
 * @set: the multiset
 * @first: any value
 * @second: any value
 *
 * Context: process.
 * Return: false if it did not find room for both, and added neither.
 */
bool lf_multiset_insert_pair(struct lf_multiset *set, unsigned long first, unsigned long second)
{
	struct lf_multiset_slot *i = lf_slot_reserve(set), *j;

	if (!i)
		return false;
	j = lf_slot_reserve(set);
	if (!j) {
		lf_slot_set(i, LF_SLOT_EMPTY);
		return false;
	}
	i->element = first;
	j->element = second;

	/* Both are ours, so nobody else takes either lock while holding another. */
	spin_lock(&i->lock);
	spin_lock_nested(&j->lock, SINGLE_DEPTH_NESTING);
	/* Linearization point. */
	i->state = LF_SLOT_FULL;
	lf_race_window();
	j->state = LF_SLOT_FULL;
	spin_unlock(&i->lock);
	spin_unlock(&j->lock);
	return true;
}
EXPORT_SYMBOL_GPL(lf_multiset_insert_pair);

/**
 * lf_multiset_lookup() - look an element up
 * @set: the multiset
 * @element: any value
 *
 * A miss linearizes at the call: what was there then is still in its slot.
 *
 * Context: process.
 * Return: true if it is there.
 */
bool lf_multiset_lookup(struct lf_multiset *set, unsigned long element)
{
	struct lf_multiset_slot *slot;
	bool found = false;

	for (slot = set->slots; !found && slot < set->end; slot++) {
		spin_lock(&slot->lock);
		/* Linearization point if found. */
		found = slot->state == LF_SLOT_FULL && slot->element == element;
		spin_unlock(&slot->lock);
	}
	return found;
}
EXPORT_SYMBOL_GPL(lf_multiset_lookup);
