/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The O(n log n) test of last-in, first-out order, after Lee and Mathur.
 *
 * A value without a core can be pushed and popped in one instant, and is ignored. Call a gap free
 * if no core holds it. A value with a free gap in its push and another in its pop can lie at the
 * bottom of the stack, so peeling it off leaves the verdict as it was, and frees more gaps. The
 * order is legal exactly when every value comes off.
 */
#ifndef LFBENCH_CHECK_PEEL_H
#define LFBENCH_CHECK_PEEL_H

#include "check/container.h"

/**
 * peel() - peel off every value that will come off
 * @c: a stack history with no repeated value
 * @stuck: indexed like &history.ops. For each operation on the timeline of @c, set to non-zero
 *         exactly if it pushes a value that is left
 *
 * Return: how many values are left, or -ENOMEM.
 */
__must_check int peel(const struct container *c, uint8_t *stuck);

#endif /* LFBENCH_CHECK_PEEL_H */
