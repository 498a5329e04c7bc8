/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The kernel's API on real threads, over liburcu, for module/lib and the harness.
 *
 * A thread cannot turn preemption off, so to the library each thread is a CPU of its own. The
 * harness, which the build compiles with IN_HARNESS, sees the real CPUs.
 */
#ifndef LFBENCH_SHIM_NATIVE_H
#define LFBENCH_SHIM_NATIVE_H

#include "shim/base.h"

#include "shim/native/atomic.h"
#include "shim/native/cpumask.h"
#include "shim/native/memory.h"
#include "shim/native/text.h"
#include "shim/native/threads.h"

#ifdef IN_HARNESS
#define nr_cpu_ids shim_nr_cpus
#define raw_smp_processor_id() ((unsigned int)sched_getcpu())
#else
#define nr_cpu_ids READ_ONCE(shim_nr_slots)
#define raw_smp_processor_id() shim_slot
#endif
#define smp_processor_id() raw_smp_processor_id()

/* Nothing can be patched, so these cost a load. */
struct static_key_false {
	bool enabled;
};

#define DECLARE_STATIC_KEY_FALSE(name) extern struct static_key_false name
#define STATIC_KEY_FALSE_INIT \
	{                     \
	}
#define static_branch_likely(key) likely((key)->enabled)
#define static_branch_unlikely(key) unlikely((key)->enabled)
#define static_branch_enable(key) ((key)->enabled = true)
#define static_branch_disable(key) ((key)->enabled = false)

#define DEFINE_STATIC_CALL_NULL(name, function) static __typeof__(function) *name##_call
#define static_call(name) name##_call
#define static_call_update(name, function) (name##_call = (function))

#endif
