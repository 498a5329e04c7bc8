// SPDX-License-Identifier: GPL-2.0
#include <linux/err.h>

#include <lfbench/stack.h>

#include "targets.h"

static void *treiber_create(const struct lfbench_params *params)
{
	struct lf_stack *stack = lfb_alloc_instance(sizeof(*stack));

	if (!stack)
		return ERR_PTR(-ENOMEM);
	lf_stack_init(stack);
	return stack;
}

static void treiber_destroy(void *stack)
{
	lf_stack_destroy(stack);
	kvfree(stack);
}

static int treiber_insert(void *stack, unsigned long value)
{
	return lf_stack_push(stack, value);
}

static bool treiber_remove(void *stack, unsigned long *value)
{
	return lf_stack_pop(stack, value);
}

const struct lfbench_target lfb_treiber = {
	.name = "treiber",
	.description = "Treiber's stack",
	.model = LFBENCH_STACK,
	.flags = LFBENCH_LOCK_FREE,
	.create = treiber_create,
	.destroy = treiber_destroy,
	.insert = treiber_insert,
	.remove = treiber_remove,
};
