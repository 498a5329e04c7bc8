// SPDX-License-Identifier: GPL-2.0
/*
 * Ramalhete and Correia's FAAArrayQueue (2016), with RCU for its hazard pointers.
 *
 * A slot has one enqueue and one dequeue.  If the dequeue gets there first it
 * spoils the slot, and both claim another.  That cannot go on for ever: a new
 * segment is linked with a value in it.
 *
 * Neighbouring slots share a cache line, so that one transfer takes several values
 * from a producer to a consumer.
 */
#include <linux/atomic.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/mm.h>
#include <linux/rcupdate.h>

#include <lfbench/probe.h>
#include <lfbench/segment_queue.h>

#include "backoff.h"
#include "node.h"

#define LF_SLOT_UNUSED 0UL
#define LF_SLOT_TAKEN ULONG_MAX

/*
 * @enqueues and @dequeues count claims, and so can pass the number of slots.
 * @earlier is how many slots the queue had before these, for its meter.
 */
struct lf_segment {
	struct lf_object object;
	struct lf_segment *next;
	unsigned long earlier;
	atomic_long_t enqueues ____cacheline_aligned_in_smp;
	atomic_long_t dequeues ____cacheline_aligned_in_smp;
	unsigned long slots[] ____cacheline_aligned_in_smp;
};

#define LF_SEGMENT_SLOTS ((long)((PAGE_SIZE - sizeof(struct lf_segment)) / sizeof(unsigned long)))

struct lf_pool lf_segment_pool = {
	.name = "lf_segment",
	.size = PAGE_SIZE,
	.align = __alignof__(struct lf_segment),
	.grace_periods = 1,
};

/* Returns a segment that holds @first, or nothing if that is LF_SLOT_UNUSED; or an ERR_PTR(). */
static struct lf_segment *lf_segment_new(unsigned long first, unsigned long earlier)
{
	struct lf_segment *segment = lf_pool_alloc(&lf_segment_pool);
	long i;

	if (IS_ERR(segment))
		return segment;
	segment->next = NULL;
	segment->earlier = earlier;
	atomic_long_set(&segment->enqueues, first != LF_SLOT_UNUSED);
	atomic_long_set(&segment->dequeues, 0);
	segment->slots[0] = first;
	for (i = 1; i < LF_SEGMENT_SLOTS; i++)
		segment->slots[i] = LF_SLOT_UNUSED;
	return segment;
}

/**
 * lf_segment_queue_init() - make an empty queue
 * @queue: the queue
 *
 * Context: any but NMI.
 * Return: 0, or -EAGAIN or -ENOMEM if there was no first segment.
 */
int lf_segment_queue_init(struct lf_segment_queue *queue)
{
	struct lf_segment *segment = lf_segment_new(LF_SLOT_UNUSED, 0);

	if (IS_ERR(segment))
		return PTR_ERR(segment);
	queue->head = segment;
	queue->tail = segment;
	return 0;
}
EXPORT_SYMBOL_GPL(lf_segment_queue_init);

/**
 * lf_segment_queue_destroy() - drop the segments, and the values that are left
 * @queue: the queue, which may be freed at once afterwards
 *
 * Context: process, outside any RCU read-side critical section; may sleep.
 */
void lf_segment_queue_destroy(struct lf_segment_queue *queue)
{
	struct lf_segment *segment, *next;

	for (segment = queue->head; segment; segment = next) {
		next = segment->next;
		lf_pool_retire_patiently(&lf_segment_pool, &segment->object);
	}
}
EXPORT_SYMBOL_GPL(lf_segment_queue_destroy);

/* The caller is in an RCU read-side critical section. */
static unsigned long lf_segment_meter(const void *structure)
{
	const struct lf_segment_queue *queue = structure;
	/* Both pair with the cmpxchg() calls that move them. */
	const struct lf_segment *head = smp_load_acquire(&queue->head);
	const struct lf_segment *tail = smp_load_acquire(&queue->tail);

	return head->earlier + atomic_long_read(&head->dequeues) + tail->earlier +
	       atomic_long_read(&tail->enqueues);
}

/* Fetch-and-add never fails.  Contention shows as a claim made while we used slot @index. */
static __always_inline void lf_segment_backoff(const struct lf_segment_queue *queue,
					       const atomic_long_t *claims, long index,
					       struct lf_backoff *backoff)
{
	if (lf_is_metering() && unlikely(atomic_long_read(claims) != index + 1))
		lf_give_turn(backoff, lf_segment_meter, queue);
}

/* @tail is full.  Returns 1 if @value went into a new segment, 0 to try again, or an errno. */
static noinline int lf_segment_append(struct lf_segment_queue *queue, struct lf_segment *tail,
				      unsigned long value)
{
	/* Pairs with the cmpxchg() of the link below. */
	struct lf_segment *next = smp_load_acquire(&tail->next), *segment;
	bool linked = false;

	if (!next) {
		segment = lf_segment_new(value, tail->earlier + LF_SEGMENT_SLOTS);
		if (IS_ERR(segment)) {
			/* Or refusals could make it wrap. */
			atomic_long_set(&tail->enqueues, LF_SEGMENT_SLOTS);
			return PTR_ERR(segment);
		}
		lf_race_window();
		/* Linearization point.  Pairs with the loads of the link. */
		linked = !cmpxchg(&tail->next, NULL, segment);
		if (!linked) {
			lf_pool_free(&lf_segment_pool, &segment->object);
			return 0;
		}
		next = segment;
	}
	/* Pairs with the load of the tail. */
	cmpxchg_release(&queue->tail, tail, next);
	return linked;
}

/**
 * lf_segment_queue_enqueue() - add a value
 * @queue: the queue
 * @value: neither 0 nor ULONG_MAX
 *
 * Context: any but NMI. Lock-free.
 * Return: 0; -EINVAL for such a @value; or -EAGAIN or -ENOMEM if it was refused.
 */
int lf_segment_queue_enqueue(struct lf_segment_queue *queue, unsigned long value)
{
	struct lf_backoff backoff = {};
	struct lf_segment *tail;
	long index;
	int done;

	if (value == LF_SLOT_UNUSED || value == LF_SLOT_TAKEN)
		return -EINVAL;

	rcu_read_lock();
	do {
		/* Pairs with each cmpxchg() of the tail. */
		tail = smp_load_acquire(&queue->tail);
		index = atomic_long_fetch_inc(&tail->enqueues);
		lf_race_window();
		if (unlikely(index >= LF_SEGMENT_SLOTS)) {
			done = lf_segment_append(queue, tail, value);
			continue;
		}
		/* Values leave in the order of their slots.  Pairs with lf_slot_take(). */
		done = cmpxchg(&tail->slots[index], LF_SLOT_UNUSED, value) == LF_SLOT_UNUSED;
		if (unlikely(!done))
			lf_count(LF_EVENT_FAILED_SWAP);
		else
			lf_segment_backoff(queue, &tail->enqueues, index, &backoff);
	} while (!done);
	rcu_read_unlock();
	return done < 0 ? done : 0;
}
EXPORT_SYMBOL_GPL(lf_segment_queue_enqueue);

/* Spares a dequeue that would only spoil a slot. */
static __always_inline bool lf_segment_is_drained(const struct lf_segment_queue *queue,
						  struct lf_segment *segment,
						  struct lf_backoff *backoff)
{
	long dequeues;

	/* Unlike the counters, this is seldom written. */
	if (READ_ONCE(segment->next))
		return false;
	/* The acquires keep the counters and the link in order, so that all held at the second. */
	dequeues = atomic_long_read_acquire(&segment->dequeues);
	/* We need this cache line anyway, and the enqueuers can keep their counter's. */
	if (dequeues < LF_SEGMENT_SLOTS && READ_ONCE(segment->slots[dequeues]) != LF_SLOT_UNUSED)
		return false;
	if (dequeues >= atomic_long_read_acquire(&segment->enqueues))
		return !READ_ONCE(segment->next);
	/* We have caught up with an enqueuer, and would spoil its slot and slow it down. */
	lf_give_turn(backoff, lf_segment_meter, queue);
	return false;
}

/* Nobody else will come for this slot, so only one that is still unused has to be written. */
static __always_inline unsigned long lf_slot_take(unsigned long *slot)
{
	/* Both pair with the enqueue's cmpxchg(). */
	return smp_load_acquire(slot) ?: xchg(slot, LF_SLOT_TAKEN);
}

/* Every slot of @head has been claimed.  Returns false if no segment follows it. */
static noinline bool lf_segment_leave(struct lf_segment_queue *queue, struct lf_segment *head)
{
	/* Pairs with the cmpxchg() in lf_segment_append(). */
	struct lf_segment *next = smp_load_acquire(&head->next);

	if (!next)
		return false;
	/*
	 * First, so that no new reader finds a retired segment there.  Pairs with its load.
	 * If it fails, the cmpxchg() of the head passes on the later tail that it read.
	 */
	cmpxchg_release(&queue->tail, head, next);
	lf_race_window();
	if (try_cmpxchg(&queue->head, &head, next))
		lf_pool_retire(&lf_segment_pool, &head->object);
	return true;
}

/**
 * lf_segment_queue_dequeue() - remove the oldest value
 * @queue: the queue
 * @value: where to store it
 *
 * Context: any but NMI. Lock-free.
 * Return: false if the queue was empty.
 */
bool lf_segment_queue_dequeue(struct lf_segment_queue *queue, unsigned long *value)
{
	unsigned long found = LF_SLOT_UNUSED;
	struct lf_backoff backoff = {};
	struct lf_segment *head;
	long index;

	rcu_read_lock();
	while (found == LF_SLOT_UNUSED) {
		/* Pairs with the cmpxchg() in lf_segment_leave(). */
		head = smp_load_acquire(&queue->head);
		if (lf_segment_is_drained(queue, head, &backoff))
			break;
		index = atomic_long_fetch_inc(&head->dequeues);
		lf_race_window();
		if (likely(index < LF_SEGMENT_SLOTS)) {
			found = lf_slot_take(&head->slots[index]);
			lf_segment_backoff(queue, &head->dequeues, index, &backoff);
		} else if (!lf_segment_leave(queue, head)) {
			break;
		}
	}
	rcu_read_unlock();

	if (found == LF_SLOT_UNUSED)
		return false;
	*value = found;
	return true;
}
EXPORT_SYMBOL_GPL(lf_segment_queue_dequeue);
