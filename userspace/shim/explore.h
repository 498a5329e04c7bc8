/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's concurrency API, as calls into the explorer. Plain accesses get there too, through
 * the calls that -fsanitize=thread puts before them.
 */
#ifndef LFBENCH_SHIM_EXPLORE_H
#define LFBENCH_SHIM_EXPLORE_H

#include "shim/base.h"

#include "shim/atomics.h"

#define NR_CPUS EXPLORE_MAX_THREADS
#define nr_cpu_ids explore_nr_cpus()
#define ____cacheline_aligned_in_smp
/* So that a segment of the segment queue has two slots, and fills within a scenario. */
#define PAGE_SIZE (10 * sizeof(long))

#define TRY_CMPXCHG(p, old, new, what, ordering)                            \
	({                                                                  \
		const __auto_type old_ = (old);                             \
		const __auto_type expected_ = *old_;                        \
		*old_ = EXPLORE_CMPXCHG(p, expected_, new, what, ordering); \
		*old_ == expected_;                                         \
	})
#define ADD(p, n, what) EXPLORE_UPDATE(p, EXPLORE_ADD, n, what)
#define FETCH_ADD(p, n, what, ordering) EXPLORE_FETCH_UPDATE(p, EXPLORE_ADD, n, what, ordering)

#define READ_ONCE(x) EXPLORE_LOAD(&(x), "&" #x, EXPLORE_RELAXED)
#define WRITE_ONCE(x, value) EXPLORE_STORE(&(x), value, "&" #x, EXPLORE_RELAXED)
#define smp_load_acquire(p) EXPLORE_LOAD(p, #p, EXPLORE_ACQUIRE)
#define smp_store_release(p, value) EXPLORE_STORE(p, value, #p, EXPLORE_RELEASE)
#define cmpxchg(p, old, new) EXPLORE_CMPXCHG(p, old, new, #p, EXPLORE_FULL)
#define cmpxchg_relaxed(p, old, new) EXPLORE_CMPXCHG(p, old, new, #p, EXPLORE_RELAXED)
#define cmpxchg_acquire(p, old, new) EXPLORE_CMPXCHG(p, old, new, #p, EXPLORE_ACQUIRE)
#define cmpxchg_release(p, old, new) EXPLORE_CMPXCHG(p, old, new, #p, EXPLORE_RELEASE)
#define try_cmpxchg(p, old, new) TRY_CMPXCHG(p, old, new, #p, EXPLORE_FULL)
#define try_cmpxchg_relaxed(p, old, new) TRY_CMPXCHG(p, old, new, #p, EXPLORE_RELAXED)
#define try_cmpxchg_acquire(p, old, new) TRY_CMPXCHG(p, old, new, #p, EXPLORE_ACQUIRE)
#define try_cmpxchg_release(p, old, new) TRY_CMPXCHG(p, old, new, #p, EXPLORE_RELEASE)
#define xchg(p, value) EXPLORE_XCHG(p, value, #p, EXPLORE_FULL)
#define xchg_relaxed(p, value) EXPLORE_XCHG(p, value, #p, EXPLORE_RELAXED)
#define smp_cond_load_acquire(p, condition) EXPLORE_COND_LOAD(p, condition, #p, EXPLORE_ACQUIRE)

#define smp_mb() EXPLORE_FENCE(EXPLORE_MB, "smp_mb()")
#define smp_rmb() EXPLORE_FENCE(EXPLORE_RMB, "smp_rmb()")
#define smp_wmb() EXPLORE_FENCE(EXPLORE_WMB, "smp_wmb()")
#define smp_acquire__after_ctrl_dep() \
	EXPLORE_FENCE(EXPLORE_ACQUIRE_AFTER_CTRL_DEP, "smp_acquire__after_ctrl_dep()")

typedef struct {
	long counter;
} atomic_long_t;

#define atomic_long_read(v) EXPLORE_LOAD(&(v)->counter, #v, EXPLORE_RELAXED)
#define atomic_long_read_acquire(v) EXPLORE_LOAD(&(v)->counter, #v, EXPLORE_ACQUIRE)
#define atomic_long_fetch_inc(v) FETCH_ADD(&(v)->counter, 1, #v, EXPLORE_FULL)
#define atomic_long_set(v, n) EXPLORE_STORE(&(v)->counter, n, #v, EXPLORE_RELAXED)
#define atomic_long_add(n, v) ADD(&(v)->counter, n, #v)
#define atomic_long_sub(n, v) ADD(&(v)->counter, -(n), #v)
#define atomic_long_inc(v) ADD(&(v)->counter, 1, #v)
#define atomic_long_add_return_relaxed(n, v) \
	(FETCH_ADD(&(v)->counter, n, #v, EXPLORE_RELAXED) + (n))
#define atomic_long_try_cmpxchg_relaxed(v, old, new) \
	TRY_CMPXCHG(&(v)->counter, old, new, #v, EXPLORE_RELAXED)

typedef struct {
	s64 counter;
} atomic64_t;

#define atomic64_read(v) EXPLORE_LOAD(&(v)->counter, #v, EXPLORE_RELAXED)
#define atomic64_read_acquire(v) EXPLORE_LOAD(&(v)->counter, #v, EXPLORE_ACQUIRE)
#define atomic64_set(v, n) EXPLORE_STORE(&(v)->counter, n, #v, EXPLORE_RELAXED)
#define atomic64_try_cmpxchg(v, old, new) TRY_CMPXCHG(&(v)->counter, old, new, #v, EXPLORE_FULL)

/* CPUs and contexts. */
#define num_online_cpus() nr_cpu_ids
#define preempt_disable() explore_preempt_disable(EXPLORE_HERE("preempt_disable()"))
#define preempt_enable() explore_preempt_enable(EXPLORE_HERE("preempt_enable()"))
#define preemptible() explore_preemptible()
#define interrupt_context_level() explore_context_level()
#define smp_processor_id() explore_pinned_cpu(EXPLORE_HERE("smp_processor_id()"))
#define raw_smp_processor_id() explore_cpu()
#define might_sleep() explore_might_sleep(EXPLORE_HERE("a call that may sleep"))
#define cond_resched() might_sleep()
#define schedule_timeout_idle(jiffies) might_sleep()
#define local_clock() 0
#define cpu_relax() ((void)0)
#define prefetchw(address) ((void)0)

typedef struct {
	long held;
} spinlock_t;

#define spin_lock_init(lock) ((lock)->held = 0)
#define spin_lock(lock)                                                                          \
	do {                                                                                     \
		preempt_disable();                                                               \
		explore_lock(&(lock)->held, sizeof(long), EXPLORE_SITE(#lock, EXPLORE_ACQUIRE)); \
	} while (0)
#define spin_unlock(lock)                                                                          \
	do {                                                                                       \
		explore_unlock(&(lock)->held, sizeof(long), EXPLORE_SITE(#lock, EXPLORE_RELEASE)); \
		preempt_enable();                                                                  \
	} while (0)

/* RCU. Only set-up and tear-down may wait for it, and then no other thread is running. */
struct rcu_head {
	void *next;
};

#define rcu_read_lock() explore_read_lock(NULL)
#define rcu_read_unlock() explore_read_unlock(EXPLORE_HERE("rcu_read_unlock()"))
#define call_rcu(head, func) \
	explore_call_rcu(head, (void (*)(void *))(func), EXPLORE_HERE("call_rcu()"))
#define synchronize_rcu() might_sleep()
#define rcu_barrier() might_sleep()

/* Memory. */
struct kmem_cache {
	const char *name;
	size_t size;
};

#define ALLOCATE(bytes, label, zero)                                                             \
	explore_alloc(                                                                           \
		&(struct explore_request){ .size = (bytes), .name = (label), .zeroed = (zero) }, \
		EXPLORE_HERE("allocate"))
#define kzalloc(size, gfp) ((void)(gfp), ALLOCATE(size, "kmalloc", true))
#define kmalloc(size, gfp) ((void)(gfp), ALLOCATE(size, "kmalloc", false))
#define kvcalloc(count, size, gfp) kzalloc((count) * (size), gfp)
#define kvzalloc(size, gfp) kzalloc(size, gfp)
#define kfree(block) explore_free(block, EXPLORE_HERE("free"))
#define kvfree(block) kfree(block)
#define alloc_percpu(type) ((type *)ALLOCATE(nr_cpu_ids * sizeof(type), "percpu", true))
#define free_percpu(block) kfree(block)
#define kmem_cache_alloc(cache, gfp) ((void)(gfp), ALLOCATE((cache)->size, (cache)->name, false))
#define kmem_cache_free(cache, block) kfree(block)
#define kmem_cache_destroy(cache) kfree(cache)

static inline struct kmem_cache *kmem_cache_create(const char *name, size_t size, size_t align,
						   unsigned int flags, void (*ctor)(void *))
{
	struct kmem_cache *cache = ALLOCATE(sizeof(*cache), "kmem_cache", false);

	*cache = (struct kmem_cache){ name, size };
	return cache;
}

#define WARN(condition, ...) \
	((condition) ? explore_warn(EXPLORE_HERE("WARN()"), __VA_ARGS__) : (void)0)

/* Every access is a race window here. */
struct static_key_false {
};

#define DECLARE_STATIC_KEY_FALSE(name) extern struct static_key_false name
#define STATIC_KEY_FALSE_INIT \
	{                     \
	}
#define static_branch_likely(key) false
#define static_branch_unlikely(key) false
#define static_branch_enable(key) ((void)0)
#define static_branch_disable(key) ((void)0)

#endif
