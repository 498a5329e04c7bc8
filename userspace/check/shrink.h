/* SPDX-License-Identifier: GPL-2.0 */
/* Cutting a violation of stack order down to the few values that it needs. */
#ifndef LFBENCH_CHECK_SHRINK_H
#define LFBENCH_CHECK_SHRINK_H

#include "check/container.h"

/**
 * shrink_and_convict() - convict a stack history by values that peel() cannot take apart
 * @c: the history
 * @stuck: what peel() made of it, with some values left; used up here
 * @result: gets the violation
 *
 * Dropping a value from a linearizable history leaves it linearizable, so values that fail alone
 * convict the whole. None of those named can be spared, unless it takes thousands to convict.
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int shrink_and_convict(const struct container *c, uint8_t *stuck,
				    struct check_result *result);

#endif /* LFBENCH_CHECK_SHRINK_H */
