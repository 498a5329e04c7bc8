// SPDX-License-Identifier: GPL-2.0
/*
 * Treiber's stack (1986), as in figure 1 of Jonsson, "Using refinement calculus
 * techniques to prove linearizability", with RCU for the garbage collector.
 */
#include <linux/atomic.h>
#include <linux/export.h>
#include <linux/rcupdate.h>

#include <lfbench/backoff.h>
#include <lfbench/probe.h>
#include <lfbench/stack.h>

#include "node.h"

/**
 * lf_stack_init() - make an empty stack
 * @stack: the stack
 *
 * Context: any.
 */
void lf_stack_init(struct lf_stack *stack)
{
	stack->top = NULL;
}
EXPORT_SYMBOL_GPL(lf_stack_init);

/**
 * lf_stack_destroy() - drop the values that are left
 * @stack: the stack, which may be freed at once afterwards
 *
 * Context: process, outside any RCU read section; may sleep.
 */
void lf_stack_destroy(struct lf_stack *stack)
{
	lf_node_retire_list(stack->top);
}
EXPORT_SYMBOL_GPL(lf_stack_destroy);

/**
 * lf_stack_push() - add a value
 * @stack: the stack
 * @value: any value
 *
 * Context: any but NMI. Lock-free.
 * Return: 0, or -EAGAIN or -ENOMEM if it was refused.
 */
int lf_stack_push(struct lf_stack *stack, unsigned long value)
{
	struct lf_node *node = lf_node_new(value);
	struct lf_backoff backoff = {};
	struct lf_node *top;

	if (IS_ERR(node))
		return PTR_ERR(node);

	/* No read section: we never look inside the top node, so ABA does no harm. */
	for (;;) {
		top = READ_ONCE(stack->top);
		node->next = top;
		lf_race_window();
		/* Linearization point.  Pairs with the load in lf_stack_pop(). */
		if (try_cmpxchg(&stack->top, &top, node))
			return 0;
		lf_backoff(&backoff);
	}
}
EXPORT_SYMBOL_GPL(lf_stack_push);

/**
 * lf_stack_pop() - remove the newest value
 * @stack: the stack
 * @value: where to store it
 *
 * Context: any but NMI. Lock-free.
 * Return: false if the stack was empty.
 */
bool lf_stack_pop(struct lf_stack *stack, unsigned long *value)
{
	struct lf_backoff backoff = {};
	struct lf_node *top, *next;

	/* No node is reused while we are a reader, so the swap cannot suffer ABA. */
	rcu_read_lock();
	for (;;) {
		/* Linearization point if empty.  Pairs with the swap in lf_stack_push(). */
		top = smp_load_acquire(&stack->top);
		if (!top)
			break;
		next = READ_ONCE(top->next);
		lf_race_window();
		/* Linearization point. */
		if (try_cmpxchg(&stack->top, &top, next))
			break;
		lf_backoff(&backoff);
	}
	rcu_read_unlock();

	if (!top)
		return false;
	*value = top->value;
	lf_node_retire(top);
	return true;
}
EXPORT_SYMBOL_GPL(lf_stack_pop);
