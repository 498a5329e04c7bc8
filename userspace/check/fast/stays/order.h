/* SPDX-License-Identifier: GPL-2.0 */
/*
 * Whether the values can take their turns as the model demands. Each function takes O(n log n),
 * and returns 1 if they can, 0 if they cannot, or -ENOMEM. A schedule, unless it is NULL, gets a
 * legal order if there is one.
 */
#ifndef LFBENCH_CHECK_FAST_STAYS_ORDER_H
#define LFBENCH_CHECK_FAST_STAYS_ORDER_H

#include "check/fast/schedule.h"
#include "check/fast/stays/stays.h"

/* For a queue. */
__must_check int order_in_line(const struct stays *s, struct schedule *schedule);

/*
 * For values that each hide those after them in @order, which has indices into &stays.values.
 * NULL stands for the order of that array.
 */
__must_check int order_in_layers(const struct stays *s, const uint32_t *order,
				 struct schedule *schedule);

/* For a stack. It fills @order for order_in_layers(), and leaves the empty results to that. */
__must_check int order_find_layers(const struct stays *s, uint32_t *order);

/* For the model of the history. */
__must_check int order_exists(const struct stays *s, struct schedule *schedule);

#endif /* LFBENCH_CHECK_FAST_STAYS_ORDER_H */
