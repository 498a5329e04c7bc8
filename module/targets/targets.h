/* SPDX-License-Identifier: GPL-2.0 */
/* The targets that come with the module.  They use nothing that a plug-in could not. */
#ifndef _LFB_TARGETS_H
#define _LFB_TARGETS_H

#include <linux/err.h>
#include <linux/log2.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include <lfbench/target.h>

/* Fails instead of calling the OOM killer. */
#define LFB_INSTANCE_GFP (GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN)

extern const struct lfbench_target lfb_treiber, lfb_elimination;
extern const struct lfbench_target lfb_ms, lfb_ms_groves, lfb_ms_dglm, lfb_ms_lazy;
extern const struct lfbench_target lfb_ms_counted, lfb_two_lock, lfb_segment;
extern const struct lfbench_target lfb_rdcss, lfb_casn, lfb_casn_reuse;
extern const struct lfbench_target lfb_lock_coupling, lfb_multiset, lfb_mcs_mutex;

/* Those that are built on module/lib, and so can be explored.  Ends with NULL. */
extern const struct lfbench_target *const lfb_library_targets[];

/* Zeroed memory that starts on a cache line, as a power of two does.  Free it with kvfree(). */
static inline void *__must_check lfb_alloc_instance(size_t size)
{
	return kvzalloc(roundup_pow_of_two(size), LFB_INSTANCE_GFP);
}

/* What create() returns for memory from lfb_alloc_instance() whose set-up gave @err. */
static inline void *__must_check lfb_instance(void *memory, int err)
{
	if (memory && !err)
		return memory;
	kvfree(memory);
	return ERR_PTR(err ?: -ENOMEM);
}

#endif /* _LFB_TARGETS_H */
