// SPDX-License-Identifier: GPL-2.0
#include <linux/err.h>

#include <lfbench/queue.h>
#include <lfbench/reclaim.h>

#include "targets.h"

static void *ms_create(const struct lfbench_params *params)
{
	struct lf_queue *queue = lfb_alloc_instance(sizeof(*queue));
	int err;

	if (!queue)
		return ERR_PTR(-ENOMEM);
	while ((err = lf_queue_init(queue)) == -EAGAIN)
		lf_reclaim_wait();
	if (err) {
		kvfree(queue);
		return ERR_PTR(err);
	}
	return queue;
}

static void ms_destroy(void *queue)
{
	lf_queue_destroy(queue);
	kvfree(queue);
}

static int ms_insert(void *queue, unsigned long value)
{
	return lf_queue_enqueue(queue, value);
}

static bool ms_remove(void *queue, unsigned long *value)
{
	return lf_queue_dequeue(queue, value);
}

const struct lfbench_target lfb_ms = {
	.name = "ms",
	.description = "Michael and Scott's queue",
	.model = LFBENCH_QUEUE,
	.flags = LFBENCH_LOCK_FREE,
	.create = ms_create,
	.destroy = ms_destroy,
	.insert = ms_insert,
	.remove = ms_remove,
};
