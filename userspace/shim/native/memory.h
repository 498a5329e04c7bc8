/* SPDX-License-Identifier: GPL-2.0 */
/* Allocators over malloc(), reference counts and lists. */
#ifndef LFBENCH_SHIM_NATIVE_MEMORY_H
#define LFBENCH_SHIM_NATIVE_MEMORY_H

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <urcu/list.h>

#define PAGE_SHIFT 12
#define PAGE_SIZE (1UL << PAGE_SHIFT)
#define SZ_32K (1UL << 15)
#define SZ_64K (1UL << 16)
#define SZ_1M (1UL << 20)

/* Set by the host before each run. */
extern u64 shim_available_bytes;
#define si_mem_available() (shim_available_bytes >> PAGE_SHIFT)

/* As in the kernel, a power of two is aligned to its size, as far as any caller cares. */
static inline void *shim_alloc(size_t size)
{
	return size && !(size % SMP_CACHE_BYTES) ? aligned_alloc(SMP_CACHE_BYTES, size)
						 : malloc(size);
}

static inline void *shim_zalloc(size_t size)
{
	void *memory = shim_alloc(size);

	return memory ? memset(memory, 0, size) : NULL;
}

#define kmalloc(size, gfp) ((void)(gfp), shim_alloc(size))
#define kzalloc(size, gfp) ((void)(gfp), shim_zalloc(size))
#define kcalloc(count, size, gfp) calloc(count, size)
#define kzalloc_node(size, gfp, node) kzalloc(size, gfp)
/* Zeroed, so that its pages are not faulted in while a run is being timed. */
#define kvmalloc_node(size, gfp, node) kzalloc(size, gfp)
#define kvzalloc_node kzalloc_node
#define kvzalloc kzalloc
#define kvcalloc kcalloc
#define kfree(memory) free(memory)
#define kvfree kfree

/* Most of the CPUs never exist, and this leaves their pages untouched. */
static inline void *shim_map(size_t size)
{
	void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	return memory == MAP_FAILED ? NULL : memory;
}

#define alloc_percpu(type) ((type *)shim_map(NR_CPUS * sizeof(type)))
#define free_percpu(cpus) ((cpus) ? (void)munmap(cpus, NR_CPUS * sizeof(*(cpus))) : (void)0)

struct kmem_cache {
	size_t size;
};

static inline struct kmem_cache *kmem_cache_create(const char *name, size_t size, size_t align,
						   unsigned int flags, void (*ctor)(void *))
{
	struct kmem_cache *cache = malloc(sizeof(*cache));

	if (cache)
		cache->size = size;
	return cache;
}

#define kmem_cache_alloc(cache, gfp) kmalloc((cache)->size, gfp)
#define kmem_cache_free(cache, object) kfree(object)
#define kmem_cache_destroy kfree

struct kref {
	atomic_t count;
};

#define kref_init(ref) atomic_set(&(ref)->count, 1)
#define kref_get(ref) ADD_RETURN(&(ref)->count, 1)
#define kref_put(ref, release) (atomic_dec_and_test(&(ref)->count) ? (release)(ref) : (void)0)

#define list_head cds_list_head
#define LIST_HEAD CDS_LIST_HEAD
#define INIT_LIST_HEAD CDS_INIT_LIST_HEAD
#define list_add cds_list_add
#define list_add_tail cds_list_add_tail
#define list_del cds_list_del
#define list_for_each_entry cds_list_for_each_entry
#define list_first_entry_or_null(head, type, member) \
	(cds_list_empty(head) ? NULL : cds_list_first_entry(head, type, member))

#endif
