/* SPDX-License-Identifier: GPL-2.0 */
/* The values of a priority queue: signed 64-bit integers, of which the negative ones are texts. */
#ifndef LFBENCH_HISTORY_PRIORITY_H
#define LFBENCH_HISTORY_PRIORITY_H

#include "history/history.h"

/**
 * priority_is_valid() - can a priority queue hold a value?
 * @history: the history that has the value
 * @value: the value
 */
bool priority_is_valid(const struct history *history, uint64_t value);

/**
 * priority_compare() - compare two valid values
 * @history: the history that has them, and whose contract gives the order
 * @a: one value
 * @b: the other
 *
 * Return: 1 if @a leaves before @b, -1 if after it, and 0 if they are the same.
 */
int priority_compare(const struct history *history, uint64_t a, uint64_t b);

#endif /* LFBENCH_HISTORY_PRIORITY_H */
