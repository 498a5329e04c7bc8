// SPDX-License-Identifier: GPL-2.0
/*
 * After Hendler, Shavit and Yerushalmi, "A scalable lock-free stack algorithm"
 * (2004), but only pushes wait.  A pop looks for an offer before each try, since
 * of two threads only one can have had its cmpxchg() fail.
 */
#include <linux/atomic.h>
#include <linux/cpumask.h>
#include <linux/export.h>
#include <linux/log2.h>
#include <linux/minmax.h>
#include <linux/rcupdate.h>
#include <linux/smp.h>

#include <lfbench/elimination.h>

#include "stack.h"

/* So many CPUs to a slot that an offer is likely to be seen. */
#define LF_CPUS_PER_SLOT 4U

/**
 * lf_elimination_init() - make an empty stack
 * @stack: the stack
 *
 * Context: any.
 */
void lf_elimination_init(struct lf_elimination *stack)
{
	const unsigned int wanted =
		roundup_pow_of_two(DIV_ROUND_UP(num_online_cpus(), LF_CPUS_PER_SLOT));
	unsigned int i;

	lf_stack_init(&stack->stack);
	stack->mask = min_t(unsigned int, wanted, LF_ELIMINATION_SLOTS) - 1;
	for (i = 0; i < LF_ELIMINATION_SLOTS; i++)
		stack->slots[i].offer = NULL;
}
EXPORT_SYMBOL_GPL(lf_elimination_init);

/**
 * lf_elimination_destroy() - drop the values that are left
 * @stack: the stack, which may be freed at once afterwards
 *
 * Context: process, outside any RCU read-side critical section; may sleep.
 */
void lf_elimination_destroy(struct lf_elimination *stack)
{
	lf_stack_destroy(&stack->stack);
}
EXPORT_SYMBOL_GPL(lf_elimination_destroy);

static __always_inline struct lf_node **lf_slot(struct lf_elimination *stack, unsigned int attempt)
{
	return &stack->slots[(raw_smp_processor_id() / LF_CPUS_PER_SLOT + attempt) & stack->mask]
			.offer;
}

/* Backs off with @node on offer.  Returns true if a pop took it. */
static bool lf_offer(const struct lf_stack *stack, struct lf_node **slot, struct lf_node *node,
		     struct lf_backoff *backoff)
{
	bool offered, taken;

	/* Or the node could be taken, reused and offered here again, and we would withdraw that. */
	rcu_read_lock();
	/* Pairs with the cmpxchg() in lf_take_offer(). */
	offered = !cmpxchg(slot, NULL, node);
	lf_race_window();
	lf_stack_backoff(stack, backoff);
	taken = offered && cmpxchg_relaxed(slot, node, NULL) != node;
	if (taken) {
		/*
		 * A failed cmpxchg() orders nothing, and the caller must see what preceded
		 * the pop.  Pairs with the cmpxchg() in lf_take_offer().
		 */
		smp_mb();
	}
	rcu_read_unlock();
	return taken;
}

static __always_inline struct lf_node *lf_take_offer(struct lf_node **slot)
{
	struct lf_node *node = READ_ONCE(*slot);

	/* Linearization point of the push, and then of the pop.  Pairs with lf_offer(). */
	if (likely(!node) || !try_cmpxchg(slot, &node, NULL))
		return NULL;
	lf_count(LF_EVENT_ELIMINATION);
	return node;
}

/**
 * lf_elimination_push() - add a value
 * @stack: the stack
 * @value: any value
 *
 * Context: any but NMI. Lock-free.
 * Return: 0, or -EAGAIN or -ENOMEM if it was refused.
 */
int lf_elimination_push(struct lf_elimination *stack, unsigned long value)
{
	struct lf_node *node = lf_node_new(value);
	struct lf_backoff backoff = {};
	unsigned int attempt = 0;

	if (IS_ERR(node))
		return PTR_ERR(node);

	while (!lf_stack_try_push(&stack->stack, node) &&
	       !lf_offer(&stack->stack, lf_slot(stack, attempt++), node, &backoff))
		;
	return 0;
}
EXPORT_SYMBOL_GPL(lf_elimination_push);

/**
 * lf_elimination_pop() - remove the newest value
 * @stack: the stack
 * @value: where to store it
 *
 * Context: any but NMI. Lock-free.
 * Return: false if the stack was empty.
 */
bool lf_elimination_pop(struct lf_elimination *stack, unsigned long *value)
{
	struct lf_backoff backoff = {};
	unsigned int attempt = 0;
	struct lf_node *node;

	rcu_read_lock();
	while (!(node = lf_take_offer(lf_slot(stack, attempt++))) &&
	       !lf_stack_try_pop(&stack->stack, &node))
		lf_stack_backoff(&stack->stack, &backoff);
	rcu_read_unlock();

	return lf_node_consume(node, value);
}
EXPORT_SYMBOL_GPL(lf_elimination_pop);
