// SPDX-License-Identifier: GPL-2.0
/*
 * Nikolaev's LSCQ (2019), in the form that needs only a single-word CAS. Each node of the list has
 * an array of values, and two scalable circular queues (SCQs) of indices into it: the used and the
 * free. There must be no more threads than values in a node.
 */
#include "../libraries/peers.h"
#include "chain.h"

#ifndef RING_ORDER
#define RING_ORDER 12
#endif
#define VALUES BIT(RING_ORDER)
#define ENTRIES (2 * VALUES)
/* After so many dequeues have failed since the last enqueue, an SCQ is empty. */
#define THRESHOLD (3 * (long)VALUES - 1)

/* From its lowest bit, an entry has an index, the unsafe bit and a cycle. */
#define NO_INDEX ((u64)ENTRIES - 1)
#define UNSAFE ((u64)ENTRIES)
#define entry_index(entry) ((entry)&NO_INDEX)
#define entry_cycle(entry) ((entry) & ~(UNSAFE | NO_INDEX))
#define cycle_of(position) (((position) & ~NO_INDEX) << 1)

struct scq {
	u64 head __padded;
	u64 tail __padded;
	long threshold __padded;
	u64 entries[ENTRIES] __padded;
};

struct node {
	struct link link;
	struct scq used;
	struct scq free;
	unsigned long values[VALUES];
};

static __always_inline u64 *scq_entry(struct scq *scq, u64 position)
{
	return &scq->entries[ring_remap(position, RING_ORDER + 1)];
}

/* It starts in cycle 1, with the indices below @count. */
static void scq_init(struct scq *scq, unsigned long count)
{
	scq->head = ENTRIES;
	scq->tail = ENTRIES + count;
	scq->threshold = count ? THRESHOLD : -1;
	for (u64 i = 0; i < ENTRIES; i++)
		scq->entries[i] = NO_INDEX;
	for (u64 i = 0; i < count; i++)
		*scq_entry(scq, i) = cycle_of(ENTRIES) | ring_remap(i, RING_ORDER);
}

/* There is always room, so it fails only if @scq is closed. */
static __always_inline bool scq_enqueue(struct scq *scq, u64 index)
{
	for (;;) {
		const u64 tail = ring_claim(&scq->tail);
		u64 *entry = scq_entry(scq, tail), seen;

		if (unlikely(tail & RING_CLOSED))
			return false;
		/* Before the load of the head. Pairs with the try_cmpxchg() in scq_take(). */
		while (seen = smp_load_acquire(entry),
		       entry_cycle(seen) < cycle_of(tail) && entry_index(seen) == NO_INDEX &&
			       (!(seen & UNSAFE) || READ_ONCE(scq->head) <= tail)) {
			lf_race_window();
			/* Indices leave in the order of their positions. Pairs with scq_take(). */
			if (!try_cmpxchg(entry, &seen, cycle_of(tail) | index))
				continue;
			lf_race_window();
			if (unlikely(READ_ONCE(scq->threshold) != THRESHOLD))
				xchg(&scq->threshold, THRESHOLD);
			return true;
		}
	}
}

static __always_inline bool scq_is_claimed(const struct scq *scq, u64 position)
{
	return (smp_load_acquire(&scq->tail) & ~RING_CLOSED) > position;
}

/* Returns the index at position @head, or NO_INDEX once no enqueue can put one there. */
static __always_inline u64 scq_take(struct scq *scq, u64 head)
{
	u64 *entry = scq_entry(scq, head);
	unsigned int looks = 0;

	for (;;) {
		/* Pairs with the try_cmpxchg() in scq_enqueue(). */
		u64 seen = smp_load_acquire(entry), new = seen | UNSAFE;

		lf_race_window();
		if (likely(entry_cycle(seen) == cycle_of(head))) {
			__atomic_fetch_or(entry, NO_INDEX, __ATOMIC_SEQ_CST);
			return entry_index(seen);
		}
		if (entry_cycle(seen) > cycle_of(head))
			return NO_INDEX;
		if (entry_index(seen) == NO_INDEX) {
			/* The tail is read only once, since the enqueues need its cache line. */
			if (looks < PATIENCE && (looks++ || scq_is_claimed(scq, head))) {
				cpu_relax();
				continue;
			}
			new = cycle_of(head) | (seen & UNSAFE) | NO_INDEX;
		}
		if (try_cmpxchg(entry, &seen, new))
			return NO_INDEX;
	}
}

static __always_inline u64 scq_dequeue(struct scq *scq)
{
	bool empty = smp_load_acquire(&scq->threshold) < 0;

	while (!empty) {
		const u64 head = ring_claim(&scq->head), index = scq_take(scq, head);

		if (likely(index != NO_INDEX))
			return index;
		empty = !scq_is_claimed(scq, head + 1);
		if (empty)
			ring_catch_up(&scq->tail, &scq->head);
		empty |= __atomic_fetch_sub(&scq->threshold, 1, __ATOMIC_SEQ_CST) <= 0;
	}
	return NO_INDEX;
}

static void node_init(struct link *link)
{
	struct node *node = container_of(link, struct node, link);

	scq_init(&node->used, 0);
	scq_init(&node->free, VALUES);
}

static __always_inline bool node_enqueue(struct link *link, unsigned long value)
{
	struct node *node = container_of(link, struct node, link);
	const u64 index = scq_dequeue(&node->free);

	if (unlikely(index == NO_INDEX)) {
		ring_close(&node->used.tail);
		return false;
	}
	node->values[index] = value;
	/* A closed node has no more use for the index. */
	return scq_enqueue(&node->used, index);
}

static __always_inline bool node_dequeue(struct link *link, unsigned long *value)
{
	struct node *node = container_of(link, struct node, link);
	const u64 index = scq_dequeue(&node->used);

	if (index == NO_INDEX)
		return false;
	*value = node->values[index];
	scq_enqueue(&node->free, index);
	return true;
}

/* The threshold must not stop the dequeues short of a position whose enqueue is under way. */
static bool node_drain(struct link *link, unsigned long *value)
{
	struct scq *used = &container_of(link, struct node, link)->used;

	while (scq_is_claimed(used, smp_load_acquire(&used->head))) {
		xchg(&used->threshold, THRESHOLD);
		if (node_dequeue(link, value))
			return true;
	}
	return false;
}

static const struct ring_ops node_ops = {
	.size = sizeof(struct node),
	.init = node_init,
	.enqueue = node_enqueue,
	.dequeue = node_dequeue,
	.drain = node_drain,
};

DEFINE_CHAIN_PEER(scq, node_ops)
