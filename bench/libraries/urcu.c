// SPDX-License-Identifier: GPL-2.0
/* As liburcu's examples do: malloc(), and call_rcu() for each node. The shim has inlined it all. */
#include <urcu/lfstack.h>
#include <urcu/rculfqueue.h>

#include "peers.h"

struct node {
	union {
		struct cds_lfs_node stack;
		struct cds_lfq_node_rcu queue;
	};
	unsigned long value;
	struct rcu_head rcu;
};

static void free_node(struct rcu_head *rcu)
{
	free(container_of(rcu, struct node, rcu));
}

static bool consume(struct node *node, unsigned long *value)
{
	if (!node)
		return false;
	*value = node->value;
	call_rcu(&node->rcu, free_node);
	return true;
}

void *urcu_stack_create(const struct lfbench_params *params)
{
	struct __cds_lfs_stack *stack = shim_alloc(SMP_CACHE_BYTES);

	if (stack)
		__cds_lfs_init(stack);
	return stack;
}

void urcu_stack_destroy(void *instance)
{
	unsigned long value;

	while (urcu_stack_remove(instance, &value))
		;
	free(instance);
}

int urcu_stack_insert(void *instance, unsigned long value)
{
	struct node *node = malloc(sizeof(*node));

	if (!node)
		return -ENOMEM;
	node->value = value;
	cds_lfs_node_init(&node->stack);
	cds_lfs_push((struct __cds_lfs_stack *)instance, &node->stack);
	return 0;
}

bool urcu_stack_remove(void *instance, unsigned long *value)
{
	struct cds_lfs_node *node;

	rcu_read_lock();
	node = __cds_lfs_pop((struct __cds_lfs_stack *)instance);
	rcu_read_unlock();
	return consume((struct node *)node, value);
}

void *urcu_queue_create(const struct lfbench_params *params)
{
	struct cds_lfq_queue_rcu *queue = shim_alloc(SMP_CACHE_BYTES);

	if (queue)
		cds_lfq_init_rcu(queue, call_rcu);
	return queue;
}

void urcu_queue_destroy(void *instance)
{
	unsigned long value;

	while (urcu_queue_remove(instance, &value))
		;
	cds_lfq_destroy_rcu(instance);
	free(instance);
}

int urcu_queue_insert(void *instance, unsigned long value)
{
	struct node *node = malloc(sizeof(*node));

	if (!node)
		return -ENOMEM;
	node->value = value;
	cds_lfq_node_init_rcu(&node->queue);
	rcu_read_lock();
	cds_lfq_enqueue_rcu(instance, &node->queue);
	rcu_read_unlock();
	return 0;
}

bool urcu_queue_remove(void *instance, unsigned long *value)
{
	struct cds_lfq_node_rcu *node;

	rcu_read_lock();
	node = cds_lfq_dequeue_rcu(instance);
	rcu_read_unlock();
	return consume((struct node *)node, value);
}
