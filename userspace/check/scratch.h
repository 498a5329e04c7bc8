/* SPDX-License-Identifier: GPL-2.0 */
/* Working arrays that are about to be filled from end to end. */
#ifndef LFBENCH_CHECK_SCRATCH_H
#define LFBENCH_CHECK_SCRATCH_H

#include "history/history.h"

/* How many items ahead a loop asks for memory that it will reach through an index. */
#define PREFETCH_AHEAD 24

/**
 * scratch_alloc() - allocate an array, in huge pages if it is large and the system has them
 * @count: its length, which may be 0
 * @size: the size of an element
 *
 * Return: uninitialised memory to pass to free(), or NULL.
 */
__must_check void *scratch_alloc(size_t count, size_t size);

#endif /* LFBENCH_CHECK_SCRATCH_H */
