// SPDX-License-Identifier: GPL-2.0
/*
 * Treiber's stack (1986), as in figure 1 of Jonsson, "Using refinement calculus
 * techniques to prove linearizability", with RCU for the garbage collector.
 */
#include <linux/export.h>
#include <linux/rcupdate.h>

#include "stack.h"

static unsigned long lf_stack_meter(const void *structure)
{
	const struct lf_stack *stack = structure;

	return READ_ONCE(stack->updates);
}

void lf_stack_backoff(const struct lf_stack *stack, struct lf_backoff *backoff)
{
	lf_backoff_metered(backoff, lf_stack_meter, stack);
}

/**
 * lf_stack_init() - make an empty stack
 * @stack: the stack
 *
 * Context: any.
 */
void lf_stack_init(struct lf_stack *stack)
{
	*stack = (struct lf_stack){};
}
EXPORT_SYMBOL_GPL(lf_stack_init);

/**
 * lf_stack_destroy() - drop the values that are left
 * @stack: the stack, which may be freed at once afterwards
 *
 * Context: process, outside any RCU read-side critical section; may sleep.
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

	if (IS_ERR(node))
		return PTR_ERR(node);

	while (!lf_stack_try_push(stack, node))
		lf_stack_backoff(stack, &backoff);
	return 0;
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
	struct lf_node *top;

	rcu_read_lock();
	while (!lf_stack_try_pop(stack, &top))
		lf_stack_backoff(stack, &backoff);
	rcu_read_unlock();

	return lf_node_consume(top, value);
}
EXPORT_SYMBOL_GPL(lf_stack_pop);
