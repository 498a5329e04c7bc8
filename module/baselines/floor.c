// SPDX-License-Identifier: GPL-2.0
/* The least that an operation can cost. */
#include <linux/atomic.h>
#include <linux/cache.h>

#include "baselines.h"

static void *floor_create(const struct lfbench_params *params)
{
	return lfb_instance(lfb_alloc_instance(SMP_CACHE_BYTES), 0);
}

static void floor_destroy(void *counter)
{
	kvfree(counter);
}

static void null_step(void *counter)
{
}

static void faa_step(void *counter)
{
	atomic_long_inc((atomic_long_t *)counter);
}

const struct lfbench_target lfb_null = {
	.name = "null",
	.description = "Nothing: the cost of the harness itself",
	.model = LFBENCH_NONE,
	.flags = LFBENCH_LOCK_FREE | LFBENCH_IRQ_SAFE,
	.create = floor_create,
	.destroy = floor_destroy,
	.step = null_step,
};

const struct lfbench_target lfb_faa = {
	.name = "faa",
	.description = "One atomic add to a shared word",
	.model = LFBENCH_NONE,
	.flags = LFBENCH_LOCK_FREE | LFBENCH_IRQ_SAFE,
	.create = floor_create,
	.destroy = floor_destroy,
	.step = faa_step,
};
