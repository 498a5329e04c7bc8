// SPDX-License-Identifier: GPL-2.0
/*
 * Michael and Scott (1996), with a node's index for its address.  A node is
 * reused at once, so whatever is read from one may be of its next life.  Every
 * cmpxchg() increments the count beside the index, and so fails on a stale value.
 */
#include <linux/export.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <lfbench/counted_queue.h>
#include <lfbench/probe.h>

#include "backoff.h"

#define LF_NO_NODE 0
#define LF_FIRST_DUMMY 1
#define LF_MAX_CAPACITY (U32_MAX - 2)

/* The free list has a link of its own, so that @next keeps its count from life to life. */
struct lf_counted_node {
	atomic64_t next;
	unsigned long value;
	unsigned long next_free;
};

static __always_inline u32 lf_index(u64 pointer)
{
	return pointer;
}

/* What replaces @old in order to point at @index. */
static __always_inline u64 lf_successor(u64 old, u32 index)
{
	return ((old >> 32) + 1) << 32 | index;
}

static __always_inline bool lf_swing(atomic64_t *word, s64 old, u32 index)
{
	return atomic64_try_cmpxchg(word, &old, lf_successor(old, index));
}

/* Each operation takes a node from the free list or gives it one. */
static unsigned long lf_counted_meter(const void *structure)
{
	const struct lf_counted_queue *queue = structure;

	return (u64)atomic64_read(&queue->free) >> 32;
}

static u32 lf_node_take(struct lf_counted_queue *queue)
{
	struct lf_backoff backoff = {};
	u64 top;

	for (;;) {
		/* Pairs with the cmpxchg() in lf_node_give(). */
		top = atomic64_read_acquire(&queue->free);
		if (lf_index(top) == LF_NO_NODE ||
		    lf_swing(&queue->free, top, READ_ONCE(queue->nodes[lf_index(top)].next_free)))
			return lf_index(top);
		lf_backoff_metered(&backoff, lf_counted_meter, queue);
	}
}

static void lf_node_give(struct lf_counted_queue *queue, u32 index)
{
	struct lf_backoff backoff = {};
	u64 top;

	for (;;) {
		top = atomic64_read(&queue->free);
		WRITE_ONCE(queue->nodes[index].next_free, lf_index(top));
		if (lf_swing(&queue->free, top, index))
			return;
		lf_backoff_metered(&backoff, lf_counted_meter, queue);
	}
}

/**
 * lf_counted_queue_init() - make an empty queue
 * @queue: the queue
 * @capacity: the most values that it is to hold
 *
 * Context: process; may sleep.
 * Return: 0, -EINVAL for a @capacity of 0 or near 2^32, or -ENOMEM.
 */
int lf_counted_queue_init(struct lf_counted_queue *queue, unsigned long capacity)
{
	const unsigned long last = LF_FIRST_DUMMY + capacity;
	unsigned long index;

	if (!capacity || capacity > LF_MAX_CAPACITY)
		return -EINVAL;
	queue->nodes = kvcalloc(last + 1, sizeof(*queue->nodes),
				GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
	if (!queue->nodes)
		return -ENOMEM;

	for (index = LF_FIRST_DUMMY + 1; index < last; index++) {
		queue->nodes[index].next_free = index + 1;
		if (!(index & U16_MAX))
			cond_resched();
	}
	atomic64_set(&queue->head, LF_FIRST_DUMMY);
	atomic64_set(&queue->tail, LF_FIRST_DUMMY);
	atomic64_set(&queue->free, LF_FIRST_DUMMY + 1);
	return 0;
}
EXPORT_SYMBOL_GPL(lf_counted_queue_init);

/**
 * lf_counted_queue_destroy() - free the nodes, and with them the values that are left
 * @queue: the queue, which may be freed at once afterwards
 *
 * Context: process; may sleep.
 */
void lf_counted_queue_destroy(struct lf_counted_queue *queue)
{
	kvfree(queue->nodes);
}
EXPORT_SYMBOL_GPL(lf_counted_queue_destroy);

/**
 * lf_counted_queue_enqueue() - add a value
 * @queue: the queue
 * @value: any value
 *
 * Context: any but NMI. Lock-free.
 * Return: 0, or -ENOSPC if there was no free node.
 */
int lf_counted_queue_enqueue(struct lf_counted_queue *queue, unsigned long value)
{
	struct lf_counted_node *const nodes = queue->nodes;
	const u32 index = lf_node_take(queue);
	struct lf_backoff backoff = {};
	u64 tail, next;

	if (index == LF_NO_NODE)
		return -ENOSPC;
	WRITE_ONCE(nodes[index].value, value);
	atomic64_set(&nodes[index].next,
		     lf_successor(atomic64_read(&nodes[index].next), LF_NO_NODE));

	for (;;) {
		/* Both pair with the cmpxchg() calls, and keep the three loads in order. */
		tail = atomic64_read_acquire(&queue->tail);
		next = atomic64_read_acquire(&nodes[lf_index(tail)].next);
		if (tail != (u64)atomic64_read(&queue->tail))
			continue;
		lf_race_window();
		if (lf_index(next) != LF_NO_NODE) {
			lf_count(LF_EVENT_HELP);
			lf_swing(&queue->tail, tail, lf_index(next));
			continue;
		}
		/* Linearization point. */
		if (lf_swing(&nodes[lf_index(tail)].next, next, index))
			break;
		lf_backoff_metered(&backoff, lf_counted_meter, queue);
	}
	lf_race_window();
	lf_swing(&queue->tail, tail, index);
	return 0;
}
EXPORT_SYMBOL_GPL(lf_counted_queue_enqueue);

/**
 * lf_counted_queue_dequeue() - remove the oldest value
 * @queue: the queue
 * @value: where to store it
 *
 * Context: any but NMI. Lock-free.
 * Return: false if the queue was empty.
 */
bool lf_counted_queue_dequeue(struct lf_counted_queue *queue, unsigned long *value)
{
	struct lf_counted_node *const nodes = queue->nodes;
	struct lf_backoff backoff = {};
	unsigned long candidate;
	u64 head, tail;
	u32 next;

	for (;;) {
		/* All pair with the cmpxchg() calls, and keep the four loads in order. */
		head = atomic64_read_acquire(&queue->head);
		tail = atomic64_read_acquire(&queue->tail);
		/* Linearization point if empty. */
		next = lf_index(atomic64_read_acquire(&nodes[lf_index(head)].next));
		/* Otherwise the null link could be that of the node's next life. */
		if (head != (u64)atomic64_read(&queue->head))
			continue;
		lf_race_window();
		if (lf_index(head) == lf_index(tail)) {
			if (next == LF_NO_NODE)
				return false;
			lf_count(LF_EVENT_HELP);
			lf_swing(&queue->tail, tail, next);
			continue;
		}
		/* Before the cmpxchg(), after which another dequeue can free the node. */
		candidate = READ_ONCE(nodes[next].value);
		/* Linearization point. */
		if (lf_swing(&queue->head, head, next))
			break;
		lf_backoff_metered(&backoff, lf_counted_meter, queue);
	}
	lf_node_give(queue, lf_index(head));
	*value = candidate;
	return true;
}
EXPORT_SYMBOL_GPL(lf_counted_queue_dequeue);
