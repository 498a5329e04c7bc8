// SPDX-License-Identifier: GPL-2.0
/* The kernel's two bounded rings, each with a lock for producers and one for consumers. */
#include <linux/kfifo.h>
#include <linux/minmax.h>
#include <linux/ptr_ring.h>
#include <linux/spinlock.h>

#include "baselines.h"

/* ptr_ring takes no more than kmalloc() could give, and kfifo uses that. */
static unsigned int ring_size(const struct lfbench_params *params)
{
	return clamp_t(unsigned long, params->capacity, 2, KMALLOC_MAX_SIZE / sizeof(void *));
}

static void *ring_create(const struct lfbench_params *params)
{
	struct ptr_ring *ring = lfb_alloc_instance(sizeof(*ring));

	return lfb_instance(ring,
			    ring ? ptr_ring_init(ring, ring_size(params), LFB_INSTANCE_GFP) : 0);
}

static void ring_destroy(void *ring)
{
	ptr_ring_cleanup(ring, NULL);
	kvfree(ring);
}

static int ring_insert(void *ring, unsigned long value)
{
	lf_race_window();
	return ptr_ring_produce(ring, (void *)value);
}

static bool ring_remove(void *ring, unsigned long *value)
{
	*value = (unsigned long)ptr_ring_consume(ring);
	return *value;
}

const struct lfbench_target lfb_ptr_ring = {
	.name = "ptr-ring",
	.description = "The kernel's ptr_ring",
	.model = LFBENCH_QUEUE,
	.create = ring_create,
	.destroy = ring_destroy,
	.insert = ring_insert,
	.remove = ring_remove,
};

struct fifo {
	DECLARE_KFIFO_PTR(values, unsigned long);
	spinlock_t in_lock ____cacheline_aligned_in_smp;  /* makes the writers one */
	spinlock_t out_lock ____cacheline_aligned_in_smp; /* and the readers */
};

static void *fifo_create(const struct lfbench_params *params)
{
	const size_t bytes = roundup_pow_of_two(ring_size(params)) * sizeof(unsigned long);
	struct fifo *fifo = lfb_alloc_instance(sizeof(*fifo));
	void *buffer = fifo ? kvmalloc(bytes, LFB_INSTANCE_GFP) : NULL;
	int err = buffer ? kfifo_init(&fifo->values, buffer, bytes) : -ENOMEM;

	if (err) {
		kvfree(buffer);
	} else {
		spin_lock_init(&fifo->in_lock);
		spin_lock_init(&fifo->out_lock);
	}
	return lfb_instance(fifo, err);
}

static void fifo_destroy(void *instance)
{
	struct fifo *fifo = instance;

	kvfree(fifo->values.kfifo.data);
	kvfree(fifo);
}

static int fifo_insert(void *instance, unsigned long value)
{
	struct fifo *fifo = instance;
	bool added;

	spin_lock(&fifo->in_lock);
	lf_race_window();
	added = kfifo_put(&fifo->values, value);
	spin_unlock(&fifo->in_lock);
	return added ? 0 : -ENOSPC;
}

static bool fifo_remove(void *instance, unsigned long *value)
{
	struct fifo *fifo = instance;
	bool found;

	spin_lock(&fifo->out_lock);
	found = !kfifo_is_empty(&fifo->values);
	if (found) {
		/* kfifo_get() lacks both barriers.  This pairs with the one in kfifo_put(). */
		smp_rmb();
		found = kfifo_peek(&fifo->values, value);
		if (!IS_ENABLED(CONFIG_X86)) {
			/* The slot is read before a writer can see that it is free. */
			smp_mb();
		}
		kfifo_skip(&fifo->values);
	}
	spin_unlock(&fifo->out_lock);
	return found;
}

const struct lfbench_target lfb_kfifo = {
	.name = "kfifo",
	.description = "The kernel's kfifo, with a lock at each end",
	.model = LFBENCH_QUEUE,
	.create = fifo_create,
	.destroy = fifo_destroy,
	.insert = fifo_insert,
	.remove = fifo_remove,
};
