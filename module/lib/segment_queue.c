// SPDX-License-Identifier: GPL-2.0
/*
 * Ramalhete and Correia's FAAArrayQueue (2016), with RCU for its hazard pointers.
 *
 * A slot has one enqueue and one dequeue.  If the dequeue gets there first it
 * spoils the slot, and both claim another.  That cannot go on for ever: a new
 * segment is linked with a value in it.
 *
 * Unlike in the original, enqueues fill a segment from the front without claiming,
 * which saves one atomic operation of their two, until one of them loses a slot.
 * Both kinds may race, as the slot's cmpxchg() decides.  But a claim can leave a gap
 * before its value, so an enqueue that starts after a claim must make one too.
 *
 * Neighbouring slots share a cache line, so that one transfer takes several values
 * from a producer to a consumer.
 */
#include <linux/atomic.h>
#include <linux/export.h>
#include <linux/limits.h>
#include <linux/minmax.h>
#include <linux/mm.h>
#include <linux/rcupdate.h>

#include <lfbench/probe.h>
#include <lfbench/segment_queue.h>

#include "backoff.h"
#include "node.h"

#define LF_SLOT_UNUSED 0UL
#define LF_SLOT_TAKEN ULONG_MAX

/**
 * struct lf_segment - a page of the queue
 * @object: for the pool
 * @next: the following segment, which exists only when every slot is used or claimed
 * @earlier: how many slots the queue had before these, for its meter
 * @claiming: enqueues have begun to claim slots
 * @enqueues: the next slot to claim, from then on.  It can pass the end.
 * @filled: all slots before this one are used.  A late store can take it back.
 * @dequeues: the next slot to claim.  It can pass the end.
 * @starved: a dequeue has found nothing since the last that found a value; for backoff
 * @slots: each goes from LF_SLOT_UNUSED to a value or to LF_SLOT_TAKEN, and stays so
 */
struct lf_segment {
	struct lf_object object;
	struct lf_segment *next;
	unsigned long earlier;
	bool claiming;
	atomic_long_t enqueues ____cacheline_aligned_in_smp;
	long filled;
	atomic_long_t dequeues ____cacheline_aligned_in_smp;
	bool starved;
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
	segment->claiming = false;
	atomic_long_set(&segment->enqueues, 0);
	segment->filled = first != LF_SLOT_UNUSED;
	atomic_long_set(&segment->dequeues, 0);
	segment->starved = false;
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
	/* Pairs with the cmpxchg() in lf_segment_leave(). */
	const struct lf_segment *head = smp_load_acquire(&queue->head);
	/* Pairs with each cmpxchg() of the tail. */
	const struct lf_segment *tail = smp_load_acquire(&queue->tail);

	return head->earlier + atomic_long_read(&head->dequeues) + tail->earlier +
	       max(atomic_long_read(&tail->enqueues), READ_ONCE(tail->filled));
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

/* Returns whether @value went into slot @index, which is used afterwards in any case. */
static __always_inline bool lf_slot_fill(struct lf_segment *segment, long index,
					 unsigned long value)
{
	lf_race_window();
	/* Values leave in the order of their slots.  Pairs with lf_slot_take(). */
	return cmpxchg(&segment->slots[index], LF_SLOT_UNUSED, value) == LF_SLOT_UNUSED;
}

enum lf_front {
	LF_FRONT_FILLED,
	LF_FRONT_LOST,
	LF_FRONT_CLOSED
};

/* Tries the first unused slot of @tail, unless claims have begun or there is none. */
static __always_inline enum lf_front lf_segment_fill_front(struct lf_segment *tail,
							   unsigned long value)
{
	/* Once claims have begun, only a read-modify-write should fetch the counter's line. */
	const long index = READ_ONCE(tail->claiming) ? LF_SEGMENT_SLOTS : READ_ONCE(tail->filled);
	bool done;

	if (unlikely(index >= LF_SEGMENT_SLOTS))
		return LF_FRONT_CLOSED;
	done = lf_slot_fill(tail, index, value);
	/*
	 * Whoever sees the next slot's value must see this slot used, even if our cmpxchg()
	 * failed, or it would find the queue empty.  Pairs with the next slot's cmpxchg().
	 */
	smp_store_release(&tail->filled, index + 1);
	return likely(done) ? LF_FRONT_FILLED : LF_FRONT_LOST;
}

/* Returns as lf_segment_append() does. */
static int lf_segment_claim(struct lf_segment_queue *queue, struct lf_segment *tail,
			    unsigned long value)
{
	long index = 0;

	if (!READ_ONCE(tail->claiming)) {
		/* The first claim skips the slots that are known to be used. */
		atomic_long_try_cmpxchg_relaxed(&tail->enqueues, &index, READ_ONCE(tail->filled));
		WRITE_ONCE(tail->claiming, true);
	}
	index = atomic_long_fetch_inc(&tail->enqueues);
	if (index >= LF_SEGMENT_SLOTS)
		return lf_segment_append(queue, tail, value);
	if (lf_slot_fill(tail, index, value))
		return 1;
	lf_count(LF_EVENT_FAILED_SWAP);
	return 0;
}

/* The rest of an enqueue that found @front in @tail.  Returns 0 or an errno. */
static noinline int lf_segment_enqueue_slow(struct lf_segment_queue *queue, struct lf_segment *tail,
					    unsigned long value, enum lf_front front)
{
	struct lf_backoff backoff = {};
	int done;

	do {
		if (front == LF_FRONT_LOST)
			lf_count(LF_EVENT_FAILED_SWAP);
		/* CPUs that take turns have no need of claims. */
		if (front == LF_FRONT_CLOSED || !lf_give_turn(&backoff, lf_segment_meter, queue)) {
			done = lf_segment_claim(queue, tail, value);
			if (done)
				return min(done, 0);
		}
		/* Pairs with each cmpxchg() of the tail. */
		tail = smp_load_acquire(&queue->tail);
		front = lf_segment_fill_front(tail, value);
	} while (front != LF_FRONT_FILLED);
	return 0;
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
	struct lf_segment *tail;
	enum lf_front front;
	int err = 0;

	if (value == LF_SLOT_UNUSED || value == LF_SLOT_TAKEN)
		return -EINVAL;

	rcu_read_lock();
	/* Pairs with each cmpxchg() of the tail. */
	tail = smp_load_acquire(&queue->tail);
	front = lf_segment_fill_front(tail, value);
	if (unlikely(front != LF_FRONT_FILLED))
		err = lf_segment_enqueue_slow(queue, tail, value, front);
	rcu_read_unlock();
	return err;
}
EXPORT_SYMBOL_GPL(lf_segment_queue_enqueue);

/* Spares a dequeue that would only spoil a slot. */
static __always_inline bool lf_segment_is_drained(struct lf_segment *segment)
{
	long dequeues;

	/* Unlike the counters, this is seldom written. */
	if (READ_ONCE(segment->next))
		return false;
	/* The acquires keep the loads in order, so that all held at that of the slot. */
	dequeues = atomic_long_read_acquire(&segment->dequeues);
	/* We need this cache line anyway, and the enqueuers can keep their counter's. */
	if (dequeues < LF_SEGMENT_SLOTS && smp_load_acquire(&segment->slots[dequeues]))
		return false;
	return dequeues >= atomic_long_read_acquire(&segment->enqueues) &&
	       !READ_ONCE(segment->next);
}

/*
 * Fetch-and-add never fails, so contention shows as another claim while we used slot
 * @index.  A dequeue that follows hard on the enqueues slows them down too.
 */
static __always_inline void lf_segment_backoff(const struct lf_segment_queue *queue,
					       struct lf_segment *head, long index)
{
	if (!lf_is_metering() ||
	    likely(atomic_long_read(&head->dequeues) == index + 1 && !READ_ONCE(head->starved)))
		return;
	WRITE_ONCE(head->starved, false);
	lf_give_turn(&(struct lf_backoff){}, lf_segment_meter, queue);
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
	struct lf_segment *head;
	long index;

	rcu_read_lock();
	while (found == LF_SLOT_UNUSED) {
		/* Pairs with the cmpxchg() in lf_segment_leave(). */
		head = smp_load_acquire(&queue->head);
		if (unlikely(lf_segment_is_drained(head))) {
			if (lf_is_metering() && !READ_ONCE(head->starved))
				WRITE_ONCE(head->starved, true);
			break;
		}
		index = atomic_long_fetch_inc(&head->dequeues);
		lf_race_window();
		if (likely(index < LF_SEGMENT_SLOTS)) {
			found = lf_slot_take(&head->slots[index]);
			if (likely(found != LF_SLOT_UNUSED))
				lf_segment_backoff(queue, head, index);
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
