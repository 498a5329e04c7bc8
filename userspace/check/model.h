/* SPDX-License-Identifier: GPL-2.0 */
/* A sequential specification, as the checkers see it. */
#ifndef LFBENCH_CHECK_MODEL_H
#define LFBENCH_CHECK_MODEL_H

#include "check/check.h"
#include "check/state.h"
#include "check/timeline.h"

/**
 * struct scene - a state to put into words
 * @history: the history
 * @cells: the state
 * @keys: in a model with keys, the key that each cell stands for
 * @out: a stream in memory, which takes one phrase with no full stop
 */
struct scene {
	const struct history *history;
	const uint64_t *cells;
	const uint64_t *keys;
	FILE *out;
};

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
 * @describe: say what the state is, briefly however large it is: "the stack holds 1, 2 (top)"
 * @refuse: say why @op, which returned, is not accepted: "the top is 2, not 1"
 * @decide: optional. Decide without a search, or leave the verdict undecided if the method does
 *          not apply to this history. Returns 0 or -ENOMEM. If &check_result.witness is not NULL
 *          it has room for every operation, and a pass must append a legal order to it. That may
 *          leave out operations refused as "full"; a pending one in it must be accepted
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
	void (*describe)(const struct scene *scene);
	void (*refuse)(const struct scene *scene, const struct op *op);
	int (*decide)(const struct history *history, const struct timeline *timeline,
		      struct check_result *result);
};

extern const struct model stack_model;
extern const struct model queue_model;
extern const struct model words_model;

#endif /* LFBENCH_CHECK_MODEL_H */
