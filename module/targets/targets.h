/* SPDX-License-Identifier: GPL-2.0 */
/* The targets that come with the module.  They use nothing that a plug-in could not. */
#ifndef _LFB_TARGETS_H
#define _LFB_TARGETS_H

#include <linux/log2.h>
#include <linux/slab.h>

#include <lfbench/target.h>

extern const struct lfbench_target lfb_treiber, lfb_ms, lfb_rdcss, lfb_casn;

/* Those that are built on module/lib, and so can be explored.  Ends with NULL. */
extern const struct lfbench_target *const lfb_library_targets[];

/* Zeroed memory that starts on a cache line, as a power of two does.  Free it with kvfree(). */
static inline void *__must_check lfb_alloc_instance(size_t size)
{
	return kvzalloc(roundup_pow_of_two(size), GFP_KERNEL | __GFP_RETRY_MAYFAIL | __GFP_NOWARN);
}

#endif /* _LFB_TARGETS_H */
