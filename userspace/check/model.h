/* SPDX-License-Identifier: GPL-2.0 */
/* A sequential specification, as the checkers see it. */
#ifndef LFBENCH_CHECK_MODEL_H
#define LFBENCH_CHECK_MODEL_H

#include "check/check.h"
#include "check/state.h"
#include "check/timeline.h"

/**
 * struct model - what the operations of a history mean
 * @nr_cells: how many cells the state needs for this history. They all start at 0
 * @accepts: can the operation take effect in this state, and give its result? A pending operation
 *           need only be accepted where it would change something
 * @apply: make the changes of an accepted operation that is not an observer
 * @observes: does the operation, given its result, leave every state as it is?
 * @disturbs: optional. May @op change a cell that @other reads or changes? True is always safe,
 *            and the search tries only one order of two operations that do not disturb each other
 * @enables: optional, and @disturbs by default. @blocked is not accepted in this state. Must be
 *           true for at least one operation of any sequence after which it would be
 * @decide: optional. Decide without a search, or leave the verdict undecided if the method does
 *          not apply to this history. Returns 0 or -ENOMEM
 *
 * Operations that were refused as "full" have no effect in any model, and only @decide sees them.
 */
struct model {
	uint32_t (*nr_cells)(const struct history *history);
	bool (*accepts)(const uint64_t *cells, const struct history *history, const struct op *op);
	void (*apply)(struct state *state, const struct history *history, const struct op *op);
	bool (*observes)(const struct history *history, const struct op *op);
	bool (*disturbs)(const struct history *history, const struct op *op,
			 const struct op *other);
	bool (*enables)(const uint64_t *cells, const struct history *history, const struct op *op,
			const struct op *blocked);
	int (*decide)(const struct history *history, const struct timeline *timeline,
		      struct check_result *result);
};

extern const struct model stack_model;
extern const struct model queue_model;
extern const struct model words_model;

#endif /* LFBENCH_CHECK_MODEL_H */
