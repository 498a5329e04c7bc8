// SPDX-License-Identifier: GPL-2.0
/* Ramalhete and Correia's FAAArrayQueue (2016). Each slot of an array is used once. */
#include "../libraries/peers.h"
#include "chain.h"

#ifndef RING_ORDER
#define RING_ORDER 12
#endif
#ifndef SHIFT
#define SHIFT 0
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
		if (cmpxchg(&array->slots[ring_remap(index, RING_ORDER, SHIFT)], UNUSED, value) ==
		    UNUSED)
			return true;
	return false;
}

/* No other dequeue comes for this slot, so only one that stays unused has to be written. */
static __always_inline unsigned long slot_take(unsigned long *slot)
{
#ifndef XCHG
	for (unsigned int looks = 0; looks < PATIENCE; looks++) {
		const unsigned long value = smp_load_acquire(slot);

		if (likely(value != UNUSED))
			return value;
		cpu_relax();
	}
#endif
	lf_race_window();
	return xchg(slot, TAKEN);
}

static __always_inline bool array_dequeue(struct link *link, unsigned long *value)
{
	struct array *array = container_of(link, struct array, link);
	unsigned long found;
	u64 index;

	do {
		/* Only the last array can have slots that no enqueue has claimed. */
		if (!READ_ONCE(link->next)) {
			/* Both keep the loads in order, here and in chain_remove(). */
			index = smp_load_acquire(&array->dequeues);
			if (index >= smp_load_acquire(&array->enqueues))
				return false;
			lf_race_window();
		}
		index = ring_claim(&array->dequeues);
		if (index >= SLOTS)
			return false;
		found = slot_take(&array->slots[ring_remap(index, RING_ORDER, SHIFT)]);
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
