/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Long pauses, for a structure that has a meter: a rough count of its operations.
 *
 * A pause raises throughput only if another CPU fills it with operations on cache lines
 * that it then has to itself.  The meter shows whether that happened.
 */
#ifndef _LF_BACKOFF_H
#define _LF_BACKOFF_H

#include <linux/atomic.h>
#include <linux/jump_label.h>

#include <lfbench/backoff.h>

DECLARE_STATIC_KEY_FALSE(lf_metering);

/* Returns about how many operations @structure has had.  The count may wrap. */
typedef unsigned long lf_meter_t(const void *structure);

bool lf_give_turn(struct lf_backoff *backoff, lf_meter_t *meter, const void *structure);
__cold void lf_backoff_metered(struct lf_backoff *backoff, lf_meter_t *meter,
			       const void *structure);

/* False in the explorer, where accesses that only guide backoff would multiply the schedules. */
static __always_inline bool lf_is_metering(void)
{
	return static_branch_likely(&lf_metering);
}

/* Counts an operation, in a cache line that it writes anyway.  Racing counts may be lost. */
static __always_inline void lf_meter_tick(unsigned long *count)
{
	if (lf_is_metering())
		WRITE_ONCE(*count, READ_ONCE(*count) + 1);
}

#endif /* _LF_BACKOFF_H */
