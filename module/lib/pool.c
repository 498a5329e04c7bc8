// SPDX-License-Identifier: GPL-2.0
/*
 * The slow paths of a pool, which move objects a batch at a time:
 *
 *	cache->retired -> RCU -> a ready shelf -> cache->free
 *
 * A struct lf_batch carries them, and goes to a spare shelf when it has been
 * emptied.  One is allocated with every batch of objects, so there is a spare
 * for whoever has retired a batch's worth, and retiring never allocates.
 *
 * A CPU uses its own shelves first, then those of the others, which is how
 * objects get back from consumers to producers.
 */
#include <linux/cpumask.h>
#include <linux/minmax.h>
#include <linux/rcupdate.h>
#include <linux/sched.h>
#include <linux/slab.h>
#include <linux/smp.h>

#include <lfbench/reclaim.h>

#include "backlog.h"
#include "compat.h"
#include "lib.h"
#include "pool.h"

/* Keeps what sits in the caches small beside the cap, whatever the objects' size. */
#define LF_BATCH_MAX_BYTES 16384U

struct lf_batch {
	struct lf_batch *next;
	struct lf_list objects;
	unsigned int cpu;
	unsigned int grace_periods_left;
	struct lf_pool *pool;
	struct rcu_head rcu;
};

static long lf_batch_bytes(const struct lf_batch *batch)
{
	return (long)batch->objects.count * batch->pool->size;
}

static void lf_shelf_push(struct lf_batch *batch, unsigned int cpu, enum lf_shelf shelf)
{
	struct lf_pool_cpu *owner = per_cpu_ptr(batch->pool->cpus, cpu);
	struct lf_batch *top = READ_ONCE(owner->shelves[shelf]);

	batch->cpu = cpu;
	if (shelf == LF_SHELF_READY)
		lf_backlog_add_idle(cpu, lf_batch_bytes(batch));
	do {
		WRITE_ONCE(batch->next, top);
		/* Publishes the batch.  Pairs with the load in lf_shelf_pop(). */
	} while (!try_cmpxchg(&owner->shelves[shelf], &top, batch));
}

static struct lf_batch *lf_shelf_pop(struct lf_pool *pool, unsigned int cpu, enum lf_shelf shelf)
{
	struct lf_pool_cpu *owner = per_cpu_ptr(pool->cpus, cpu);
	struct lf_batch *top;

	/* A batch is freed, or returns to a shelf that it left, only by way of RCU: no ABA. */
	rcu_read_lock();
	do {
		/* Pairs with the cmpxchg() in lf_shelf_push(). */
		top = smp_load_acquire(&owner->shelves[shelf]);
	} while (top && cmpxchg(&owner->shelves[shelf], top, READ_ONCE(top->next)) != top);
	rcu_read_unlock();

	if (top && shelf == LF_SHELF_READY)
		lf_backlog_add_idle(cpu, -lf_batch_bytes(top));
	return top;
}

static struct lf_batch *lf_shelf_steal(struct lf_pool *pool, unsigned int thief,
				       enum lf_shelf shelf)
{
	struct lf_batch *batch;
	unsigned int cpu;

	/* Offline CPUs too, so that nothing is stranded on their shelves. */
	for_each_cpu_wrap(cpu, cpu_possible_mask, thief) {
		batch = cpu == thief ? NULL : lf_shelf_pop(pool, cpu, shelf);
		if (batch)
			return batch;
	}
	return NULL;
}

static void lf_free_objects(struct lf_pool *pool, struct lf_list *list)
{
	const long count = list->count;
	struct lf_object *object;

	while ((object = lf_list_pop(list)))
		kmem_cache_free(pool->slab, object);
	atomic_long_sub(count, &pool->objects);
}

static void lf_batch_free(struct lf_batch *batch)
{
	lf_free_objects(batch->pool, &batch->objects);
	kfree(batch);
}

/* What is kept for reuse stays under the cap too, but each pool may keep one batch. */
static bool lf_batch_worth_keeping(const struct lf_batch *batch)
{
	const struct lf_pool_cpu *owner = per_cpu_ptr(batch->pool->cpus, batch->cpu);

	return lf_backlog_has_room(batch->cpu, lf_batch_bytes(batch)) ||
	       !READ_ONCE(owner->shelves[LF_SHELF_READY]);
}

static void lf_batch_reclaim(struct rcu_head *rcu)
{
	struct lf_batch *batch = container_of(rcu, struct lf_batch, rcu);

	if (--batch->grace_periods_left) {
		lf_call_rcu(rcu, lf_batch_reclaim);
		return;
	}

	lf_note_reclaimed(batch->pool->name, batch->objects.count);
	lf_backlog_sub(batch->cpu, lf_batch_bytes(batch));
	if (batch->pool->recycle && lf_batch_worth_keeping(batch))
		lf_shelf_push(batch, batch->cpu, LF_SHELF_READY);
	else
		lf_batch_free(batch);
}

/* Hands the retired objects of @cache, which the caller owns, to RCU. */
void lf_pool_flush(struct lf_pool *pool, struct lf_cache *cache)
{
	unsigned int cpu = smp_processor_id();
	struct lf_batch *batch = lf_shelf_pop(pool, cpu, LF_SHELF_SPARE);

	if (!batch)
		batch = lf_shelf_steal(pool, cpu, LF_SHELF_SPARE);
	/* Spares can move while we search.  The next retirement will search again. */
	if (!batch)
		return;

	batch->objects = cache->retired;
	batch->cpu = cpu;
	batch->grace_periods_left = pool->grace_periods;
	cache->retired = (struct lf_list){};

	lf_backlog_add(cpu, lf_batch_bytes(batch));
	lf_call_rcu(&batch->rcu, lf_batch_reclaim);
}

/* For what is left in a structure that has no users: keeps to the cap, and so may sleep. */
void lf_pool_retire_patiently(struct lf_pool *pool, struct lf_object *object)
{
	lf_pool_retire(pool, object);
	if (lf_reclaim_throttled())
		lf_reclaim_wait();
	lf_cond_resched();
}

/* Returns -ENOENT if no shelf has a batch ready. */
static int lf_cache_refill(struct lf_pool *pool, struct lf_cache *cache)
{
	unsigned int cpu = smp_processor_id();
	struct lf_batch *batch;

	if (lf_backlog_high(cpu))
		return -EAGAIN;

	batch = lf_shelf_pop(pool, cpu, LF_SHELF_READY);
	if (!batch) {
		/* Our objects are being retired elsewhere, perhaps where they pile up. */
		if (lf_backlog_high_anywhere())
			return -EAGAIN;
		batch = lf_shelf_steal(pool, cpu, LF_SHELF_READY);
	}
	if (!batch)
		return -ENOENT;

	cache->free = batch->objects;
	batch->objects = (struct lf_list){};
	lf_shelf_push(batch, batch->cpu, LF_SHELF_SPARE);
	return 0;
}

/* Puts a new batch on this CPU's ready shelf. */
static int lf_pool_grow(struct lf_pool *pool)
{
	/* NOLINTNEXTLINE(misc-redundant-expression): GFP_NOWAIT warns in 6.1 */
	const gfp_t gfp = GFP_NOWAIT | __GFP_NOWARN;
	struct lf_object *object;
	struct lf_batch *batch;

	batch = kzalloc(sizeof(*batch), gfp);
	if (!batch)
		return -ENOMEM;
	batch->pool = pool;

	/* One at a time: the bulk interface needs interrupts on. */
	while (batch->objects.count < pool->batch && (object = kmem_cache_alloc(pool->slab, gfp)))
		lf_list_push(&batch->objects, object);
	atomic_long_add(batch->objects.count, &pool->objects);
	if (batch->objects.count < pool->batch) {
		lf_batch_free(batch);
		return -ENOMEM;
	}

	lf_backlog_count_allocations(batch->objects.count);
	lf_shelf_push(batch, raw_smp_processor_id(), LF_SHELF_READY);
	return 0;
}

/* PREEMPT_RT runs this in a thread. */
static void lf_pool_grow_later(struct irq_work *work)
{
	lf_pool_grow(container_of(work, struct lf_pool, grow_work));
}

void *lf_pool_alloc_slow(struct lf_pool *pool)
{
	struct lf_object *object;
	struct lf_cache *cache;
	int err;

	/* Goes round again only if another operation took the batch that we added. */
	do {
		cache = lf_cache_get(pool);
		err = cache->free.count ? 0 : lf_cache_refill(pool, cache);
		object = lf_list_pop(&cache->free);
		lf_cache_put();
		if (object)
			return object;
		if (err != -ENOENT)
			break;
		if (IS_ENABLED(CONFIG_PREEMPT_RT) && !preemptible()) {
			irq_work_queue(&pool->grow_work);
			return ERR_PTR(-ENOMEM);
		}
		/* The allocator takes a spinlock_t, which sleeps only in the case above. */
		lf_allow_spinlocks_begin();
		err = lf_pool_grow(pool);
		lf_allow_spinlocks_end();
	} while (!err);

	return ERR_PTR(err);
}

static void lf_shelf_clear(struct lf_pool *pool, unsigned int cpu, enum lf_shelf shelf,
			   struct lf_batch **list)
{
	struct lf_batch *batch;

	while ((batch = lf_shelf_pop(pool, cpu, shelf))) {
		WRITE_ONCE(batch->next, *list);
		*list = batch;
	}
}

/* Frees what is on every CPU's @shelf.  Operations may race with this. */
static void lf_shelves_free(struct lf_pool *pool, enum lf_shelf shelf)
{
	struct lf_batch *list = NULL, *next;
	unsigned int cpu;

	for_each_possible_cpu(cpu)
		lf_shelf_clear(pool, cpu, shelf, &list);
	if (!list)
		return;

	/* The loser of a race in lf_shelf_pop() may still be looking at them. */
	synchronize_rcu();
	for (; list; list = next) {
		next = list->next;
		lf_batch_free(list);
		lf_cond_resched();
	}
}

/**
 * lf_pool_shrink() - give the ready batches back to the slab allocator
 * @pool: the pool
 *
 * Context: process; may sleep.
 */
void lf_pool_shrink(struct lf_pool *pool)
{
	lf_shelves_free(pool, LF_SHELF_READY);
}

static void lf_caches_free(struct lf_pool *pool, unsigned int cpu)
{
	struct lf_cache *caches = per_cpu_ptr(pool->cpus, cpu)->caches;
	unsigned int level;

	for (level = 0; level < LF_CONTEXT_LEVELS; level++) {
		lf_free_objects(pool, &caches[level].free);
		lf_free_objects(pool, &caches[level].retired);
	}
}

/**
 * lf_pool_drain_cpu() - free what is in the caches of a CPU
 * @pool: the pool
 * @cpu: must be offline until this returns
 *
 * Context: process; may sleep.
 */
void lf_pool_drain_cpu(struct lf_pool *pool, unsigned int cpu)
{
	const struct lf_cache *caches = per_cpu_ptr(pool->cpus, cpu)->caches;
	unsigned int i, retired = 0;

	for (i = 0; i < LF_CONTEXT_LEVELS; i++)
		retired += caches[i].retired.count;
	for (i = 0; retired && i < pool->grace_periods; i++)
		synchronize_rcu();
	lf_caches_free(pool, cpu);
}

/**
 * lf_pool_init() - make a pool ready for use
 * @pool: with its name, size and grace periods set
 * @batch: the most objects in a batch
 * @recycle: see &struct lf_pool
 *
 * Return: 0 or -ENOMEM.
 */
int lf_pool_init(struct lf_pool *pool, unsigned int batch, bool recycle)
{
	pool->recycle = recycle;
	pool->batch = min(batch, DIV_ROUND_UP(LF_BATCH_MAX_BYTES, pool->size));
	init_irq_work(&pool->grow_work, lf_pool_grow_later);
	pool->cpus = alloc_percpu(struct lf_pool_cpu);
	if (!pool->cpus)
		return -ENOMEM;

	pool->slab = kmem_cache_create(pool->name, pool->size, pool->align ?: sizeof(long), 0,
				       NULL);
	if (!pool->slab) {
		free_percpu(pool->cpus);
		return -ENOMEM;
	}
	return 0;
}

/**
 * lf_pool_destroy() - free everything that a pool holds
 * @pool: has no users, and no batch with RCU
 *
 * Context: process; may sleep.
 */
void lf_pool_destroy(struct lf_pool *pool)
{
	unsigned int cpu;

	irq_work_sync(&pool->grow_work);
	for_each_possible_cpu(cpu)
		lf_caches_free(pool, cpu);
	lf_shelves_free(pool, LF_SHELF_READY);
	lf_shelves_free(pool, LF_SHELF_SPARE);

	/* The slab allocator would not notice, if it has merged our cache with another. */
	WARN(atomic_long_read(&pool->objects), "%s: %ld objects leaked\n", pool->name,
	     atomic_long_read(&pool->objects));
	kmem_cache_destroy(pool->slab);
	free_percpu(pool->cpus);
}
