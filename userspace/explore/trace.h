/* SPDX-License-Identifier: GPL-2.0 */
/* The trace of an execution: an event for each thing that a thread does, passed to a callback. */
#ifndef LFBENCH_EXPLORE_TRACE_H
#define LFBENCH_EXPLORE_TRACE_H

#include "explore/machine/machine.h"

/* Each has a row in report/explore/failure.c. The accesses to memory are listed together. */
enum trace_event {
	TRACE_OP_CALL,
	TRACE_OP_RETURN,
	TRACE_LOAD,
	TRACE_STORE,
	TRACE_VOLATILE_STORE,
	TRACE_XCHG,
	TRACE_CMPXCHG,
	TRACE_CMPXCHG_FAILED,
	TRACE_ADD,
	TRACE_UPDATE,
	TRACE_LOCK,
	TRACE_LOCK_BUSY,
	TRACE_UNLOCK,
	TRACE_PLAIN_READ,
	TRACE_PLAIN_WRITE,
	TRACE_RACE,
	TRACE_STALE_LOAD,
	TRACE_EARLY_STORE,
	TRACE_FENCE,
	TRACE_WAIT,
	TRACE_SPIN,
	TRACE_TIMEOUT,
	TRACE_PREEMPT_DISABLE,
	TRACE_ALLOC,
	TRACE_ALLOC_FAILED,
	TRACE_FREE,
	TRACE_CALL_RCU,
	TRACE_READ_UNLOCK,
	TRACE_GRACE_PERIOD,
	TRACE_WAIT_FOR_RCU,
	TRACE_WAIT_FOR_READERS,
	TRACE_LOG,
	TRACE_EXIT,
	TRACE_FAILURE,
	NR_TRACE_EVENTS,
};

/* Without @all_plain, it is given only the plain accesses at which threads can be switched. */
struct tracer {
	void (*event)(enum trace_event event, const struct facts *facts, void *context);
	void *context;
	bool all_plain;
};

/* The laps of a long loop are left out. */
static inline bool is_tracing(void)
{
	return machine.tracer && !machine.current->hurried;
}

/* Takes initializers for &struct facts, which are evaluated only while there is a tracer. */
#define trace(kind, ...)                                                               \
	do {                                                                           \
		if (unlikely(is_tracing()))                                            \
			machine.tracer->event(kind, &(struct facts)FACTS(__VA_ARGS__), \
					      machine.tracer->context);                \
	} while (0)

#endif
