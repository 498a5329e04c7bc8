/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Time stamps for histories.
 *
 * They are sound if, whenever one operation's return stamp is below another's
 * call stamp, the first really was over before the second began.  That takes a
 * clock that never runs backwards between CPUs, and barriers that keep the
 * operation between its two readings.
 */
#ifndef _LFB_CLOCK_H
#define _LFB_CLOCK_H

#include <linux/atomic.h>
#include <linux/cache.h>
#include <linux/delay.h>
#include <linux/timekeeping.h>

/**
 * struct lfb_clock - the clock of a run
 * @counting: stamps come from @counter, and not from ktime
 * @epoch: the ktime of stamp 0
 * @counter: the last stamp given out
 */
struct lfb_clock {
	bool counting;
	u64 epoch;
	atomic64_t counter ____cacheline_aligned_in_smp;
};

/* With a clocksource such as jiffies, nearly all operations would seem to overlap. */
static inline bool lfb_ktime_is_coarse(void)
{
	unsigned int tries;
	u64 before;

	for (tries = 0; tries < 4; tries++) {
		before = ktime_get_ns();
		udelay(2);
		if (ktime_get_ns() == before)
			return true;
	}
	return false;
}

/* Stamps a call, later than @previous so that a thread's own order shows in its stamps. */
static __always_inline u64 lfb_stamp_call(struct lfb_clock *clock, u64 previous)
{
	u64 stamp;

	/* Fully ordered. */
	if (clock->counting)
		return atomic64_inc_return(&clock->counter);

	do
		stamp = ktime_get_ns() - clock->epoch;
	while (stamp <= previous);
	/* Reading the TSC is no memory access.  On x86, only this keeps loads from passing it. */
	rmb();
	/* Keeps the whole operation after the stamp.  Pairs with lfb_stamp_return(). */
	mb();
	return stamp;
}

static __always_inline u64 lfb_stamp_return(struct lfb_clock *clock)
{
	if (clock->counting)
		return atomic64_inc_return(&clock->counter);

	/* Drains the operation's stores before the stamp.  Pairs with lfb_stamp_call(). */
	mb();
	return ktime_get_ns() - clock->epoch;
}

#endif /* _LFB_CLOCK_H */
