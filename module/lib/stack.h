/* SPDX-License-Identifier: GPL-2.0 */
/* One attempt at each operation of Treiber's stack.  Both return false if they lost a race. */
#ifndef _LF_STACK_H
#define _LF_STACK_H

#include <linux/atomic.h>

#include <lfbench/probe.h>
#include <lfbench/stack.h>

#include "backoff.h"
#include "node.h"

__cold void lf_stack_backoff(const struct lf_stack *stack, struct lf_backoff *backoff);

/* Needs no rcu_read_lock(): it never looks inside the top node, so ABA does no harm. */
static __always_inline bool lf_stack_try_push(struct lf_stack *stack, struct lf_node *node)
{
	struct lf_node *top = READ_ONCE(stack->top);

	node->next = top;
	lf_race_window();
	lf_meter_tick(&stack->updates);
	/* Linearization point.  Pairs with the load in lf_stack_try_pop(). */
	return try_cmpxchg(&stack->top, &top, node);
}

/*
 * @node becomes NULL if the stack is empty.  The caller must be in an RCU read-side
 * critical section, which is all that protects the cmpxchg() from ABA.
 */
static __always_inline bool lf_stack_try_pop(struct lf_stack *stack, struct lf_node **node)
{
	/* Linearization point if empty.  Pairs with the cmpxchg() in lf_stack_try_push(). */
	struct lf_node *top = smp_load_acquire(&stack->top), *next;

	*node = top;
	if (!top)
		return true;
	next = READ_ONCE(top->next);
	lf_race_window();
	lf_meter_tick(&stack->updates);
	/* Linearization point. */
	return try_cmpxchg(&stack->top, &top, next);
}

#endif /* _LF_STACK_H */
