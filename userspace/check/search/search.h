/* SPDX-License-Identifier: GPL-2.0 */
/* The general search for a legal order, which works for any model. */
#ifndef LFBENCH_CHECK_SEARCH_SEARCH_H
#define LFBENCH_CHECK_SEARCH_SEARCH_H

#include "check/models/model.h"
#include "check/part.h"

#define SEARCH_TO_END UINT32_MAX

/**
 * struct search_path - how far a search got
 * @furthest: the furthest position on the timeline. After a failure with %SEARCH_TO_END, the event
 *            there is the first return that no legal order gets past
 * @order: set by the caller to NULL or to room for every operation. Gets a legal order after a
 *         pass, with no void operation
 * @nr_order: its length
 */
struct search_path {
	uint32_t furthest;
	uint32_t *order;
	uint32_t nr_order;
};

/**
 * search_part() - look for a legal order
 * @part: the operations, of which there is at least one
 * @horizon: only the events before this position count, so later returns force nothing
 * @budget: pays for it, and gets its memory back
 * @path: see there
 *
 * Return: %VERDICT_UNDECIDED exactly when the budget is spent.
 */
enum verdict search_part(const struct part *part, uint32_t horizon, struct budget *budget,
			 struct search_path *path);

#endif /* LFBENCH_CHECK_SEARCH_SEARCH_H */
