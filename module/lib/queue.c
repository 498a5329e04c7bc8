// SPDX-License-Identifier: GPL-2.0
/*
 * Michael and Scott's queue (1996), as in figure 3 of Jonsson, "Using refinement
 * calculus techniques to prove linearizability", with RCU for the garbage
 * collector.  The figure never clears a new node's link; lf_node_new() does.
 * Nor does it have lf_queue_take_of_several().
 *
 * A node that both the head and the tail have left is out of every new reader's
 * reach, and can be retired.
 */
#include <linux/atomic.h>
#include <linux/export.h>
#include <linux/rcupdate.h>

#include <lfbench/probe.h>
#include <lfbench/queue.h>

#include "backoff.h"
#include "node.h"

static unsigned long lf_queue_meter(const void *structure)
{
	const struct lf_queue *queue = structure;

	return READ_ONCE(queue->enqueues) + READ_ONCE(queue->dequeues);
}

static __always_inline void lf_queue_backoff(const struct lf_queue *queue,
					     struct lf_backoff *backoff)
{
	lf_backoff_metered(backoff, lf_queue_meter, queue);
}

/**
 * lf_queue_init() - make an empty queue
 * @queue: the queue
 *
 * Context: any but NMI.
 * Return: 0, or -EAGAIN or -ENOMEM if there was no node for the dummy.
 */
int lf_queue_init(struct lf_queue *queue)
{
	struct lf_node *dummy = lf_node_new(0);

	if (IS_ERR(dummy))
		return PTR_ERR(dummy);
	*queue = (struct lf_queue){ .head = dummy, .tail = dummy };
	return 0;
}
EXPORT_SYMBOL_GPL(lf_queue_init);

/**
 * lf_queue_destroy() - drop the dummy and the values that are left
 * @queue: the queue, which may be freed at once afterwards
 *
 * Context: process, outside any RCU read-side critical section; may sleep.
 */
void lf_queue_destroy(struct lf_queue *queue)
{
	lf_node_retire_list(queue->head);
}
EXPORT_SYMBOL_GPL(lf_queue_destroy);

/* Finishes an enqueue that has linked @next after @tail.  Failure means that someone else has. */
static __always_inline void lf_queue_advance(struct lf_queue *queue, struct lf_node *tail,
					     struct lf_node *next)
{
	/*
	 * Pairs with the loads of the tail.  A failure needs no barrier: moving the head
	 * and waiting for a grace period both pass on the tail that we read here.
	 */
	cmpxchg_release(&queue->tail, tail, next);
}

/* The three enqueues differ in whether they @reread the tail, and whether they @finish. */
static __always_inline int lf_queue_add(struct lf_queue *queue, unsigned long value, bool reread,
					bool finish)
{
	struct lf_node *node = lf_node_new(value);
	struct lf_backoff backoff = {};
	struct lf_node *tail, *next;

	if (IS_ERR(node))
		return PTR_ERR(node);

	rcu_read_lock();
	for (;;) {
		/* Pairs with lf_queue_advance(). */
		tail = smp_load_acquire(&queue->tail);
		/* Pairs with the cmpxchg() below. */
		next = smp_load_acquire(&tail->next);
		if (reread && tail != READ_ONCE(queue->tail)) {
			lf_queue_backoff(queue, &backoff);
			continue;
		}
		lf_race_window();
		if (next) {
			lf_count(LF_EVENT_HELP);
			lf_queue_advance(queue, tail, next);
			continue;
		}
		/* Linearization point.  Pairs with the loads of a node's link. */
		if (try_cmpxchg(&tail->next, &next, node))
			break;
		lf_queue_backoff(queue, &backoff);
	}
	lf_race_window();
	if (finish)
		lf_queue_advance(queue, tail, node);
	lf_meter_tick(&queue->enqueues);
	rcu_read_unlock();
	return 0;
}

/**
 * lf_queue_enqueue() - add a value
 * @queue: the queue
 * @value: any value
 *
 * Context: any but NMI. Lock-free.
 * Return: 0, or -EAGAIN or -ENOMEM if it was refused.
 */
int lf_queue_enqueue(struct lf_queue *queue, unsigned long value)
{
	return lf_queue_add(queue, value, true, true);
}
EXPORT_SYMBOL_GPL(lf_queue_enqueue);

/**
 * lf_queue_enqueue_groves() - add a value, reading the tail only once in each attempt
 * @queue: the queue
 * @value: any value
 *
 * Figure 6 of Groves, "Trace-based Derivation of a Lock-Free Queue Algorithm".
 * As printed, its last CAS sets the tail to the null link, and not to the new
 * node.  Its dequeue is lf_queue_dequeue().
 *
 * Context: any but NMI. Lock-free.
 * Return: 0, or -EAGAIN or -ENOMEM if it was refused.
 */
int lf_queue_enqueue_groves(struct lf_queue *queue, unsigned long value)
{
	return lf_queue_add(queue, value, false, true);
}
EXPORT_SYMBOL_GPL(lf_queue_enqueue_groves);

/**
 * lf_queue_enqueue_lazy() - add a value, and leave the tail behind
 * @queue: the queue
 * @value: any value
 *
 * As Abrial and Cansell (2005) do.  The next operation that notices moves the tail.
 *
 * Context: any but NMI. Lock-free.
 * Return: 0, or -EAGAIN or -ENOMEM if it was refused.
 */
int lf_queue_enqueue_lazy(struct lf_queue *queue, unsigned long value)
{
	return lf_queue_add(queue, value, true, false);
}
EXPORT_SYMBOL_GPL(lf_queue_enqueue_lazy);

/* Makes @next the dummy.  Returns false, after backing off, if the head is no longer @head. */
static __always_inline bool lf_queue_take(struct lf_queue *queue, struct lf_node *head,
					  struct lf_node *next, struct lf_backoff *backoff)
{
	/* Linearization point.  Pairs with the loads of the head. */
	if (!try_cmpxchg(&queue->head, &head, next)) {
		lf_queue_backoff(queue, backoff);
		return false;
	}
	lf_meter_tick(&queue->dequeues);
	lf_node_retire(head);
	return true;
}

/*
 * A shortcut that leaves the tail's cache line to the enqueuers.  Whoever linked a node
 * after the first had seen the tail at the first, so the head cannot pass the tail.
 * Returns the node whose value it took, or NULL if there were fewer than two values.
 */
static __always_inline struct lf_node *lf_queue_take_of_several(struct lf_queue *queue,
								struct lf_backoff *backoff)
{
	struct lf_node *head, *next;

	do {
		/* Pairs with lf_queue_take(). */
		head = smp_load_acquire(&queue->head);
		/* Pairs with the cmpxchg() in lf_queue_add(). */
		next = smp_load_acquire(&head->next);
		/* Needs no barrier: nothing depends on it but the cmpxchg() of the head. */
		if (!next || !READ_ONCE(next->next))
			return NULL;
		lf_race_window();
	} while (!lf_queue_take(queue, head, next, backoff));
	return next;
}

/* The paper's dequeue.  Returns the node whose value it took, or NULL if there was none. */
static __always_inline struct lf_node *lf_queue_take_any(struct lf_queue *queue,
							 struct lf_backoff *backoff)
{
	struct lf_node *head, *tail, *next;

	for (;;) {
		/* Pairs with lf_queue_take(), so the tail we see is not behind this head. */
		head = smp_load_acquire(&queue->head);
		/* Pairs with lf_queue_advance(). */
		tail = smp_load_acquire(&queue->tail);
		/* Linearization point if empty.  Pairs with the cmpxchg() in lf_queue_add(). */
		next = smp_load_acquire(&head->next);
		if (head != READ_ONCE(queue->head)) {
			lf_queue_backoff(queue, backoff);
			continue;
		}
		lf_race_window();
		if (head == tail) {
			if (!next)
				return NULL;
			/* Unless enqueues are lazy, we are on the heels of one, and slow it. */
			lf_give_turn(backoff, lf_queue_meter, queue);
			lf_count(LF_EVENT_HELP);
			lf_queue_advance(queue, tail, next);
		} else if (lf_queue_take(queue, head, next, backoff)) {
			return next;
		}
	}
}

/**
 * lf_queue_dequeue() - remove the oldest value
 * @queue: the queue
 * @value: where to store it
 *
 * Context: any but NMI. Lock-free.
 * Return: false if the queue was empty.
 */
bool lf_queue_dequeue(struct lf_queue *queue, unsigned long *value)
{
	struct lf_backoff backoff = {};
	struct lf_node *node;

	rcu_read_lock();
	node = lf_queue_take_of_several(queue, &backoff) ?: lf_queue_take_any(queue, &backoff);
	if (node)
		*value = node->value;
	rcu_read_unlock();
	return node;
}
EXPORT_SYMBOL_GPL(lf_queue_dequeue);

/**
 * lf_queue_dequeue_dglm() - remove the oldest value, and look at the tail only afterwards
 * @queue: the queue
 * @value: where to store it
 *
 * From Doherty, Groves, Luchangco and Moir (2004).  The head can get one node
 * ahead of the tail, which lf_queue_dequeue() is not ready for.
 *
 * Context: any but NMI. Lock-free.
 * Return: false if the queue was empty.
 */
bool lf_queue_dequeue_dglm(struct lf_queue *queue, unsigned long *value)
{
	struct lf_backoff backoff = {};
	struct lf_node *head, *next;

	rcu_read_lock();
	for (;;) {
		/* Pairs with the cmpxchg() below. */
		head = smp_load_acquire(&queue->head);
		/* Linearization point if empty.  Pairs with the cmpxchg() in lf_queue_add(). */
		next = smp_load_acquire(&head->next);
		lf_race_window();
		/* Linearization point. */
		if (!next || try_cmpxchg(&queue->head, &head, next))
			break;
		lf_queue_backoff(queue, &backoff);
	}
	if (next) {
		lf_meter_tick(&queue->dequeues);
		*value = next->value;
		lf_race_window();
		/*
		 * Or a new reader could find the retired node there.  The tail that we read
		 * is not behind @head, because the enqueue of @next had seen it there.
		 */
		if (READ_ONCE(queue->tail) == head)
			lf_queue_advance(queue, head, next);
		lf_node_retire(head);
	}
	rcu_read_unlock();
	return next;
}
EXPORT_SYMBOL_GPL(lf_queue_dequeue_dglm);
