/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A pool hands out objects of one size, and takes them back behind RCU.
 *
 * lf_pool_alloc(), lf_pool_free() and lf_pool_retire() may race freely, from
 * any context but NMI.  Each CPU has a cache for each context level, so turning
 * preemption off is enough to own one: whatever interrupts us uses another.
 */
#ifndef _LF_POOL_H
#define _LF_POOL_H

#include <linux/atomic.h>
#include <linux/cache.h>
#include <linux/err.h>
#include <linux/irq_work.h>
#include <linux/percpu.h>
#include <linux/preempt.h>
#include <linux/prefetch.h>

/* The values of interrupt_context_level(): task, softirq, hardirq and NMI. */
#define LF_CONTEXT_LEVELS 4

/**
 * struct lf_object - the first member of everything that comes from a pool
 * @link: the pool's own.  Readers may still be using the rest of a retired object.
 */
struct lf_object {
	struct lf_object *link;
};

#define LF_LANES 8

/**
 * struct lf_list - a LIFO of objects, in which each links to the one LF_LANES further on
 * @lanes: the first objects
 * @count: how many objects it holds.  That selects the lane of the first one.
 *
 * Recycled objects are cold, and in no order.  With several lanes, several cache misses
 * can be in progress while the list is being used up.
 */
struct lf_list {
	struct lf_object *lanes[LF_LANES];
	unsigned int count;
};

/**
 * struct lf_cache - what one context level of one CPU keeps to itself
 * @free: objects to hand out
 * @retired: objects that will make up the next batch
 */
struct lf_cache {
	struct lf_list free;
	struct lf_list retired;
};

/* The two stacks of batches that each CPU has.  Any CPU may use them. */
enum lf_shelf {
	LF_SHELF_READY, /* full of objects that may be reused */
	LF_SHELF_SPARE, /* empty */
	LF_NR_SHELVES,
};

struct lf_batch;

/**
 * struct lf_pool_cpu - one CPU's part of a pool
 * @caches: by context level
 * @shelves: the tops of the stacks
 */
struct lf_pool_cpu {
	struct lf_cache caches[LF_CONTEXT_LEVELS];
	struct lf_batch *shelves[LF_NR_SHELVES] ____cacheline_aligned_in_smp;
};

/**
 * struct lf_pool - a pool; its definition sets the first four members
 * @name: of its slab cache
 * @size: of an object
 * @align: of an object, or 0 for that of a long
 * @grace_periods: how many must pass, one after the other, before reuse
 * @batch: objects in a batch
 * @recycle: if false, they go back to @slab after their grace periods, where misuse shows
 * @cpus: the per-CPU parts
 * @slab: where objects come from
 * @objects: how many have been taken from @slab and not given back
 * @grow_work: takes more, for a caller that may not
 */
struct lf_pool {
	const char *name;
	unsigned int size;
	unsigned int align;
	unsigned int grace_periods;
	unsigned int batch;
	bool recycle;
	struct lf_pool_cpu __percpu *cpus;
	struct kmem_cache *slab;
	atomic_long_t objects ____cacheline_aligned_in_smp;
	struct irq_work grow_work;
};

int __must_check lf_pool_init(struct lf_pool *pool, unsigned int batch, bool recycle);
void lf_pool_destroy(struct lf_pool *pool);
void lf_pool_drain_cpu(struct lf_pool *pool, unsigned int cpu);
void lf_pool_shrink(struct lf_pool *pool);

void *__must_check lf_pool_alloc_slow(struct lf_pool *pool);
void lf_pool_retire_patiently(struct lf_pool *pool, struct lf_object *object);
void lf_pool_flush(struct lf_pool *pool, struct lf_cache *cache);

static __always_inline struct lf_cache *lf_cache_get(const struct lf_pool *pool)
{
	preempt_disable();
	return &this_cpu_ptr(pool->cpus)->caches[interrupt_context_level()];
}

static __always_inline void lf_cache_put(void)
{
	preempt_enable();
}

static __always_inline void lf_list_push(struct lf_list *list, struct lf_object *object)
{
	struct lf_object **lane = &list->lanes[++list->count % LF_LANES];

	object->link = *lane;
	*lane = object;
}

/* Returns NULL if @list is empty. */
static __always_inline struct lf_object *lf_list_pop(struct lf_list *list)
{
	struct lf_object **lane = &list->lanes[list->count % LF_LANES];
	struct lf_object *object = *lane;

	if (likely(object)) {
		list->count--;
		*lane = object->link;
		prefetchw(*lane);
	}
	return object;
}

/**
 * lf_pool_alloc() - get an uninitialised object
 * @pool: the pool
 *
 * Return: the object, or an ERR_PTR() that <lfbench/reclaim.h> describes.
 */
static __always_inline void *__must_check lf_pool_alloc(struct lf_pool *pool)
{
	struct lf_object *object = lf_list_pop(&lf_cache_get(pool)->free);

	lf_cache_put();
	return likely(object) ? object : lf_pool_alloc_slow(pool);
}

/**
 * lf_pool_free() - give back an object that nobody else has seen
 * @pool: the pool
 * @object: may be reused at once
 */
static __always_inline void lf_pool_free(struct lf_pool *pool, struct lf_object *object)
{
	lf_list_push(&lf_cache_get(pool)->free, object);
	lf_cache_put();
}

/**
 * lf_pool_retire() - give back an object that readers may still hold
 * @pool: the pool
 * @object: is reused only after the pool's grace periods
 *
 * Never fails, and never allocates.
 */
static __always_inline void lf_pool_retire(struct lf_pool *pool, struct lf_object *object)
{
	struct lf_cache *cache = lf_cache_get(pool);

	lf_list_push(&cache->retired, object);
	if (unlikely(cache->retired.count >= pool->batch))
		lf_pool_flush(pool, cache);
	lf_cache_put();
}

#endif /* _LF_POOL_H */
