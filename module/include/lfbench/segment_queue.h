/* SPDX-License-Identifier: GPL-2.0 */
/*
 * An unbounded FIFO of page-sized arrays, whose slots are claimed by fetch-and-add
 * when there is contention.
 * Unlike cmpxchg(), fetch-and-add never fails, so this queue is for machines on which
 * one contended word makes <lfbench/queue.h> collapse.
 *
 * The contract is that of <lfbench/queue.h>, except that a value may be neither
 * 0 nor ULONG_MAX.  Memory is needed, and retired, only once a segment.
 *
 * Ordering: as in <lfbench/queue.h>.  An enqueue that succeeds and a dequeue that
 * returns a value are fully ordered, and a dequeue that finds the queue empty is
 * only an acquire.  An enqueue that returns an error promises no ordering.
 */
#ifndef _LFBENCH_SEGMENT_QUEUE_H
#define _LFBENCH_SEGMENT_QUEUE_H

#include <lfbench/kernel_version.h>

#include <linux/cache.h>
#include <linux/compiler.h>
#include <linux/types.h>

struct lf_segment;

/**
 * struct lf_segment_queue - the queue; both words change only once a segment
 * @head: the segment that dequeues are in
 * @tail: the last segment, or the one before it
 */
struct lf_segment_queue {
	struct lf_segment *head ____cacheline_aligned_in_smp;
	struct lf_segment *tail;
};

int __must_check lf_segment_queue_init(struct lf_segment_queue *queue);
void lf_segment_queue_destroy(struct lf_segment_queue *queue);
int __must_check lf_segment_queue_enqueue(struct lf_segment_queue *queue, unsigned long value);
bool __must_check lf_segment_queue_dequeue(struct lf_segment_queue *queue, unsigned long *value);

#endif /* _LFBENCH_SEGMENT_QUEUE_H */
