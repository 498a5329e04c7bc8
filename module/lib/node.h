/* SPDX-License-Identifier: GPL-2.0 */
/* The node of the linked stacks and queues, and the pools of all stacks and queues. */
#ifndef _LF_NODE_H
#define _LF_NODE_H

#include "pool.h"

struct lf_node {
	struct lf_object object;
	struct lf_node *next;
	unsigned long value;
};

extern struct lf_pool lf_node_pool, lf_segment_pool;

void lf_node_retire_list(struct lf_node *node);

/* Returns a node that links to nothing, or an ERR_PTR(). */
static __always_inline struct lf_node *__must_check lf_node_new(unsigned long value)
{
	struct lf_node *node = lf_pool_alloc(&lf_node_pool);

	if (!IS_ERR(node)) {
		node->next = NULL;
		node->value = value;
	}
	return node;
}

/* No reader that starts from now on must be able to reach @node. */
static __always_inline void lf_node_retire(struct lf_node *node)
{
	lf_pool_retire(&lf_node_pool, &node->object);
}

/* Takes the value out of a node that the caller has unlinked.  Returns false for no node. */
static __always_inline bool lf_node_consume(struct lf_node *node, unsigned long *value)
{
	if (!node)
		return false;
	*value = node->value;
	lf_node_retire(node);
	return true;
}

#endif /* _LF_NODE_H */
