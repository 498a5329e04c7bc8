// SPDX-License-Identifier: GPL-2.0
/* A ring under a spinlock, with two ways of trusting what was read before the lock was taken. */
#include <linux/err.h>
#include <linux/slab.h>
#include <linux/spinlock.h>

#include "broken.h"

/* The ring holds the values from head up to tail, which count for ever. */
struct ring {
	spinlock_t lock;
	unsigned int head;
	unsigned int tail;
	unsigned long values[BROKEN_NODES];
};

static void *ring_create(const struct lfbench_params *params)
{
	struct ring *ring = kvzalloc(sizeof(*ring), GFP_KERNEL | __GFP_NOWARN);

	if (!ring)
		return ERR_PTR(-ENOMEM);
	spin_lock_init(&ring->lock);
	return ring;
}

static void ring_destroy(void *ring)
{
	kvfree(ring);
}

/* With the lock held. */
static int ring_put(struct ring *ring, unsigned int slot, unsigned long value)
{
	if (ring->tail - ring->head == BROKEN_NODES)
		return -ENOSPC;
	ring->values[slot % BROKEN_NODES] = value;
	if (slot == ring->tail)
		WRITE_ONCE(ring->tail, slot + 1);
	return 0;
}

/* With the lock held. */
static bool ring_take(struct ring *ring, unsigned long *value)
{
	if (ring->head == ring->tail)
		return false;
	*value = ring->values[ring->head % BROKEN_NODES];
	WRITE_ONCE(ring->head, ring->head + 1);
	return true;
}

static int sound_enqueue(void *instance, unsigned long value)
{
	struct ring *ring = instance;
	int err;

	lf_race_window();
	spin_lock(&ring->lock);
	err = ring_put(ring, ring->tail, value);
	spin_unlock(&ring->lock);
	return err;
}

static bool sound_dequeue(void *instance, unsigned long *value)
{
	struct ring *ring = instance;
	bool found;

	lf_race_window();
	spin_lock(&ring->lock);
	found = ring_take(ring, value);
	spin_unlock(&ring->lock);
	return found;
}

static int lossy_enqueue(void *instance, unsigned long value)
{
	struct ring *ring = instance;
	/* The bug: two enqueues can pick the same slot. */
	unsigned int slot = READ_ONCE(ring->tail);
	int err;

	lf_race_window();
	spin_lock(&ring->lock);
	err = ring_put(ring, slot, value);
	spin_unlock(&ring->lock);
	return err;
}

static bool hasty_dequeue(void *instance, unsigned long *value)
{
	struct ring *ring = instance;
	unsigned int head = READ_ONCE(ring->head);
	bool found;

	lf_race_window();
	spin_lock(&ring->lock);
	/* The bug: losing the first value to another dequeue does not mean that it was the last. */
	found = head == ring->head && ring_take(ring, value);
	spin_unlock(&ring->lock);
	return found;
}

const struct lfbench_target broken_lossy_queue = {
	.name = "broken-lossy-queue",
	.description = "BROKEN: reads the tail before it takes the lock, and loses values",
	.model = LFBENCH_QUEUE,
	.create = ring_create,
	.destroy = ring_destroy,
	.insert = lossy_enqueue,
	.remove = sound_dequeue,
};

const struct lfbench_target broken_empty_queue = {
	.name = "broken-empty-queue",
	.description = "BROKEN: answers empty when it has only lost a race",
	.model = LFBENCH_QUEUE,
	.create = ring_create,
	.destroy = ring_destroy,
	.insert = sound_enqueue,
	.remove = hasty_dequeue,
};
