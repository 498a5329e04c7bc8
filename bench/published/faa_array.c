// SPDX-License-Identifier: GPL-2.0
/* Ramalhete and Correia's FAAArrayQueue (2016). Each slot of an array is used once. */
#include "../libraries/peers.h"
#include "chain.h"

#ifndef RING_ORDER
#define RING_ORDER 10
#endif
#define SLOTS BIT(RING_ORDER)

/* The harness inserts neither. */
#define UNUSED 0UL
#define TAKEN ULONG_MAX

struct array {
	struct link link;
	u64 enqueues __padded;
	u64 dequeues __padded;
	unsigned long slots[SLOTS] __padded;
};

static __always_inline unsigned long *array_slot(struct array *array, u64 index)
{
	return &array->slots[ring_remap(index, RING_ORDER)];
}

static void array_init(struct link *link)
{
	struct array *array = container_of(link, struct array, link);

	array->enqueues = 0;
	array->dequeues = 0;
	memset(array->slots, 0, sizeof(array->slots));
}

static __always_inline bool array_enqueue(struct link *link, unsigned long value)
{
	struct array *array = container_of(link, struct array, link);
	u64 index;

	while ((index = ring_claim(&array->enqueues)) < SLOTS)
		/* Values leave in the order of their slots. Pairs with slot_take(). */
		if (cmpxchg(array_slot(array, index), UNUSED, value) == UNUSED)
			return true;
	return false;
}

/* No other dequeue comes for this slot, so only one that stays unused has to be written. */
static __always_inline unsigned long slot_take(unsigned long *slot)
{
	for (unsigned int looks = 0; looks < PATIENCE; looks++) {
		const unsigned long value = smp_load_acquire(slot);

		if (likely(value != UNUSED))
			return value;
		cpu_relax();
	}
	lf_race_window();
	return xchg(slot, TAKEN);
}

/* Spares a dequeue that would only spoil a slot. */
static __always_inline bool array_is_empty(struct array *array)
{
	u64 index;

	/* Only the last array can have slots that no enqueue has claimed. */
	if (READ_ONCE(array->link.next))
		return false;
	/* This and the last keep the loads in order, here and in chain_remove(). */
	index = smp_load_acquire(&array->dequeues);
	/* If there is a value, the enqueues can keep the cache line of their counter. */
	if (READ_ONCE(*array_slot(array, index)) != UNUSED)
		return false;
	return index >= smp_load_acquire(&array->enqueues);
}

static __always_inline bool array_dequeue(struct link *link, unsigned long *value)
{
	struct array *array = container_of(link, struct array, link);
	unsigned long found;
	u64 index;

	do {
		if (array_is_empty(array))
			return false;
		lf_race_window();
		index = ring_claim(&array->dequeues);
		if (index >= SLOTS)
			return false;
		found = slot_take(array_slot(array, index));
	} while (found == UNUSED);
	*value = found;
	return true;
}

static const struct ring_ops array_ops = {
	.size = sizeof(struct array),
	.init = array_init,
	.enqueue = array_enqueue,
	.dequeue = array_dequeue,
	.drain = array_dequeue,
};

DEFINE_CHAIN_PEER(faa_array, array_ops)
