/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Treiber's stack: an unbounded LIFO of unsigned longs.
 *
 * Any number of lf_stack_push() and lf_stack_pop() calls may race, from
 * process, softirq and hardirq context, but not NMI.  They are linearizable
 * and lock-free, and they never sleep.  lf_stack_init() and lf_stack_destroy()
 * may race with nothing.
 *
 * Ordering: a push that succeeds and a pop that returns a value are fully
 * ordered, like a successful cmpxchg().  So what a caller wrote before pushing a
 * value is visible to whoever pops it.  A pop that finds the stack empty is only
 * an acquire: to order an earlier store before it, use smp_mb().  A push that is
 * refused orders nothing, and neither does lf_stack_init().
 *
 * A push can be refused for lack of memory, more often so on PREEMPT_RT: see
 * <lfbench/reclaim.h>.
 */
#ifndef _LFBENCH_STACK_H
#define _LFBENCH_STACK_H

#include <lfbench/kernel_version.h>

#include <linux/cache.h>
#include <linux/compiler.h>
#include <linux/types.h>

struct lf_node;

/**
 * struct lf_stack - a Treiber stack
 * @top: the newest node, or NULL
 * @updates: about how many attempts there have been to change it, for backoff
 */
struct lf_stack {
	struct lf_node *top ____cacheline_aligned_in_smp;
	unsigned long updates;
};

void lf_stack_init(struct lf_stack *stack);
void lf_stack_destroy(struct lf_stack *stack);
int __must_check lf_stack_push(struct lf_stack *stack, unsigned long value);
bool __must_check lf_stack_pop(struct lf_stack *stack, unsigned long *value);

#endif /* _LFBENCH_STACK_H */
