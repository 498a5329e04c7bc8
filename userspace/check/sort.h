/* SPDX-License-Identifier: GPL-2.0 */
/* A stable radix sort of indices by 64-bit keys. */
#ifndef LFBENCH_CHECK_SORT_H
#define LFBENCH_CHECK_SORT_H

#include "history/history.h"

/**
 * sort_ops() - sort operations by one of their fields, keeping ties in order
 * @history: the history
 * @field: the offset in &struct op of a 64-bit field
 * @ids: indices into &history.ops
 * @count: how many there are
 *
 * Takes linear time, and 16 bytes an index while it runs.
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int sort_ops(const struct history *history, size_t field, uint32_t *ids,
			  uint32_t count);

#endif /* LFBENCH_CHECK_SORT_H */
