/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Michael and Scott's queue: an unbounded FIFO of unsigned longs.
 *
 * Any number of lf_queue_enqueue() and lf_queue_dequeue() calls may race, from
 * process, softirq and hardirq context, but not NMI.  They are linearizable
 * and lock-free, and they never sleep.  lf_queue_init() and lf_queue_destroy()
 * may race with nothing.
 *
 * The variants have the same contract.  Enqueues of all kinds may be mixed, but
 * a queue has only one kind of dequeue.
 *
 * Ordering: an enqueue that succeeds and a dequeue that returns a value are fully
 * ordered, like a successful cmpxchg().  So what a caller wrote before enqueuing
 * a value is visible to whoever dequeues it.  A dequeue that finds the queue empty
 * is only an acquire: to order an earlier store before it, use smp_mb().  An
 * enqueue that is refused orders nothing, and neither does lf_queue_init().
 *
 * An enqueue can be refused for lack of memory, more often so on PREEMPT_RT:
 * see <lfbench/reclaim.h>.
 */
#ifndef _LFBENCH_QUEUE_H
#define _LFBENCH_QUEUE_H

#include <lfbench/kernel_version.h>

#include <linux/cache.h>
#include <linux/compiler.h>
#include <linux/types.h>

struct lf_node;

/**
 * struct lf_queue - a Michael-Scott queue
 * @head: a dummy node; the values are in the nodes after it
 * @dequeues: about how many there have been, for backoff
 * @tail: the last node, or the one before it
 * @enqueues: as @dequeues
 */
struct lf_queue {
	struct lf_node *head ____cacheline_aligned_in_smp;
	unsigned long dequeues;
	struct lf_node *tail ____cacheline_aligned_in_smp;
	unsigned long enqueues;
};

int __must_check lf_queue_init(struct lf_queue *queue);
void lf_queue_destroy(struct lf_queue *queue);
int __must_check lf_queue_enqueue(struct lf_queue *queue, unsigned long value);
bool __must_check lf_queue_dequeue(struct lf_queue *queue, unsigned long *value);

int __must_check lf_queue_enqueue_groves(struct lf_queue *queue, unsigned long value);
int __must_check lf_queue_enqueue_lazy(struct lf_queue *queue, unsigned long value);
bool __must_check lf_queue_dequeue_dglm(struct lf_queue *queue, unsigned long *value);

#endif /* _LFBENCH_QUEUE_H */
