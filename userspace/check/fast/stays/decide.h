/* SPDX-License-Identifier: GPL-2.0 */
/* The fast method for priority queues, and for stacks and queues with peeks. */
#ifndef LFBENCH_CHECK_FAST_STAYS_DECIDE_H
#define LFBENCH_CHECK_FAST_STAYS_DECIDE_H

#include "check/check.h"
#include "check/timeline.h"

/**
 * stays_decide() - &model.decide for those
 * @history: the history, which is not empty
 * @timeline: its events
 * @result: gets the verdict, if there is one, and the witness of a pass if it has room for one
 *
 * A history fails if it fails without its repeated values, without the order of its batches, and
 * with as many pending removals as it likes. It passes if it has no such values or batches, and a
 * guess at what the pending removals took will do. Anything between is left undecided.
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int stays_decide(const struct history *history, const struct timeline *timeline,
			      struct check_result *result);

#endif /* LFBENCH_CHECK_FAST_STAYS_DECIDE_H */
