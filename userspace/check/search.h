/* SPDX-License-Identifier: GPL-2.0 */
/* The general search for a legal order, which works for any model. */
#ifndef LFBENCH_CHECK_SEARCH_H
#define LFBENCH_CHECK_SEARCH_H

#include "check/model.h"

/**
 * search_history() - decide a history by searching
 * @history: the history, which is not empty
 * @timeline: its events
 * @model: what its operations mean
 * @options: the limits on time and memory
 * @result: gets the verdict, or the limit that was reached
 *
 * Return: 0 or -ENOMEM.
 */
__must_check int search_history(const struct history *history, const struct timeline *timeline,
				const struct model *model, const struct check_options *options,
				struct check_result *result);

#endif /* LFBENCH_CHECK_SEARCH_H */
