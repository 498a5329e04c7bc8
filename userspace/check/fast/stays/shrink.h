/* SPDX-License-Identifier: GPL-2.0 */
/* Making a small counterexample of values that have no legal order. */
#ifndef LFBENCH_CHECK_FAST_STAYS_SHRINK_H
#define LFBENCH_CHECK_FAST_STAYS_SHRINK_H

#include "check/fast/stays/stays.h"

/**
 * shrink_and_report() - record the violation
 * @s: values as stays_build() left them, for which order_exists() is 0
 * @result: gets the violation
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int shrink_and_report(const struct stays *s, struct check_result *result);

#endif /* LFBENCH_CHECK_FAST_STAYS_SHRINK_H */
