/* SPDX-License-Identifier: GPL-2.0 */
/* A thread does one thing at a time, so timestamps that say otherwise are wrong. */
#ifndef LFBENCH_CHECK_THREADS_H
#define LFBENCH_CHECK_THREADS_H

#include "history/history.h"

/**
 * find_thread_overlap() - look for two operations that one thread had in progress at once
 * @history: the history
 * @pair: set to their indices; the second was called no sooner than the first
 *
 * Operations that only touch do not count, nor do the values of one batch. A thread may give up
 * on an operation and go on, so a pending one counts only at the instant of its call.
 *
 * Return: 1 if there are two, 0 if not, or -ENOMEM.
 */
__must_check int find_thread_overlap(const struct history *history, uint32_t pair[static 2]);

#endif /* LFBENCH_CHECK_THREADS_H */
