// SPDX-License-Identifier: GPL-2.0
/* An array under a spinlock, as a target of lfbench.  Put your own structure in its place. */
#include <linux/slab.h>
#include <linux/spinlock.h>

#include <lfbench/target.h>

struct my_stack {
	spinlock_t lock; /* protects @count and @values */
	unsigned long count, room;
	unsigned long values[];
};

static void *my_create(const struct lfbench_params *params)
{
	struct my_stack *stack = kvzalloc(struct_size(stack, values, params->capacity),
					  GFP_KERNEL | __GFP_NOWARN);

	if (!stack)
		return ERR_PTR(-ENOMEM);
	spin_lock_init(&stack->lock);
	stack->room = params->capacity;
	return stack;
}

static void my_destroy(void *stack)
{
	kvfree(stack);
}

static int my_push(void *instance, unsigned long value)
{
	struct my_stack *stack = instance;
	bool fits;

	spin_lock(&stack->lock);
	fits = stack->count < stack->room;
	lf_race_window();
	if (fits)
		stack->values[stack->count++] = value;
	spin_unlock(&stack->lock);
	return fits ? 0 : -ENOSPC;
}

static bool my_pop(void *instance, unsigned long *value)
{
	struct my_stack *stack = instance;
	bool found;

	spin_lock(&stack->lock);
	found = stack->count;
	if (found)
		*value = stack->values[--stack->count];
	spin_unlock(&stack->lock);
	return found;
}

static const struct lfbench_target my_target = {
	.name = "my-stack",
	.description = "An array under a spinlock",
	.model = LFBENCH_STACK,
	.create = my_create,
	.destroy = my_destroy,
	.insert = my_push,
	.remove = my_pop,
};
module_lfbench_target(my_target);

MODULE_DESCRIPTION("An example of a target for lfbench");
MODULE_LICENSE("GPL");
