/* SPDX-License-Identifier: GPL-2.0 */
/* A sequential specification, as the checkers see it. */
#ifndef LFBENCH_CHECK_MODELS_MODEL_H
#define LFBENCH_CHECK_MODELS_MODEL_H

#include "check/check.h"
#include "check/models/state.h"
#include "check/timeline.h"

/**
 * struct description - a model's state to describe, and where to write the description
 * @history: the history
 * @cells: the state
 * @keys: in a model with keys, the key that each cell stands for
 * @order: the operations that led to it
 * @nr_order: how many there are
 * @stuck: the operation that cannot be placed
 * @out: a stream in memory, which takes one phrase with no full stop
 */
struct description {
	const struct history *history;
	const uint64_t *cells;
	const uint64_t *keys;
	const uint32_t *order;
	uint32_t nr_order;
	const struct op *stuck;
	FILE *out;
};

/**
 * struct boolean_use - what an operation does to an object of one bit
 * @needs: the bit that it must find
 * @flips: whether it inverts the bit
 */
struct boolean_use {
	bool needs;
	bool flips;
};

struct register_access;

/**
 * struct model - what the operations of a history mean
 * @nr_cells: how many cells the state needs for this history. They all start at 0
 * @start: optional. Set the cells that start at something else
 * @is_key: optional. Is this argument a key? Every operation must have one, and depend on nothing
 *          but its keys. The other functions then see one group of keys at a time, each replaced
 *          by a cell number below &history.nr_words
 * @boolean_use: only for an object of one bit, see boolean.h
 * @access: optional. Say what @op, which matters, does if the history is that of one register, or
 *          return false if it is not. See access.h
 * @accepts: can the operation take effect in this state, and give its result? A pending operation
 *           need only be accepted where it would change something
 * @apply: make the changes of an accepted operation that is not an observer
 * @observes: does the operation, given its result, leave every state as it is? Such a read-only
 *            operation is called an observer
 * @disturbs: optional. May @op change a cell that @other reads or changes? This is the dependency
 *            relation of partial-order reduction. True is always safe, and the search tries only
 *            one order of two operations that do not disturb each other
 * @enables: optional, and @disturbs by default. @blocked is not accepted in this state. Must be
 *           true for at least one operation of any sequence after which it would be
 * @supports: optional. Might @other owe its result or its effect to what @op, which is not an
 *            observer, left behind? True is always safe. Minimizing a counterexample relies on it
 * @hides: optional. Is all that @op left behind gone after @later? Neither is an observer
 * @resets: optional. Does @op, which is not an observer, leave the state as it was at the start?
 * @describe: say what the state is, briefly however large it is: "the stack holds 1, 2 (top)"
 * @refuse: explain why @op, which returned, is not accepted: "the top is 2, not 1"
 * @decide: optional. Decide without a search, or leave the verdict undecided if the method does
 *          not apply to this history. Returns 0 or -ENOMEM. If &check_result.witness is not NULL
 *          it has room for every operation, and a pass must append a legal order to it. That may
 *          leave out void operations; a pending one in it must be accepted
 *
 * Void operations, see op_is_void(), have no effect in any model, and only @decide sees them.
 */
struct model {
	uint32_t (*nr_cells)(const struct history *history);
	void (*start)(struct state *state, const struct history *history);
	bool (*is_key)(const struct op *op, uint32_t arg);
	struct boolean_use (*boolean_use)(const struct op *op);
	bool (*access)(const struct history *history, const struct op *op,
		       struct register_access *access);
	bool (*accepts)(const uint64_t *cells, const struct history *history, const struct op *op);
	void (*apply)(struct state *state, const struct history *history, const struct op *op);
	bool (*observes)(const struct history *history, const struct op *op);
	bool (*disturbs)(const struct history *history, const struct op *op,
			 const struct op *other);
	bool (*enables)(const uint64_t *cells, const struct history *history, const struct op *op,
			const struct op *blocked);
	bool (*supports)(const struct history *history, const struct op *op,
			 const struct op *other);
	bool (*hides)(const struct history *history, const struct op *later, const struct op *op);
	bool (*resets)(const struct op *op);
	void (*describe)(const struct description *desc);
	void (*refuse)(const struct description *desc, const struct op *op);
	int (*decide)(const struct history *history, const struct timeline *timeline,
		      struct check_result *result);
};

extern const struct model stack_model;
extern const struct model queue_model;
extern const struct model words_model;
extern const struct model set_model;
extern const struct model multiset_model;
extern const struct model mutex_model;
extern const struct model register_model;
extern const struct model multi_register_model;
extern const struct model kv_model;
extern const struct model pool_model;
extern const struct model map_model;
extern const struct model snapshot_model;
extern const struct model rwlock_model;
extern const struct model priority_queue_model;

/**
 * model_of() - the table for a history
 * @history: a history whose model is not %MODEL_NONE
 */
const struct model *model_of(const struct history *history);

/**
 * model_start() - make the state that a history starts in
 * @history: the history
 * @state: initialised here; needs state_free() even after a failure
 * @budget: what pays for it
 *
 * Return: false if the budget is spent.
 */
__must_check bool model_start(const struct history *history, struct state *state,
			      struct budget *budget);

/* Whether an operation can have any bearing on the verdict. */
static inline bool model_matters(const struct model *model, const struct history *history,
				 const struct op *op)
{
	return !op_is_void(history, op) && !(op_pending(op) && model->observes(history, op));
}

/* Entries that several tables share. */
uint32_t model_one_cell(const struct history *history);
uint32_t model_cell_per_key(const struct history *history);
void model_start_at_init(struct state *state, const struct history *history);
bool model_first_is_key(const struct op *op, uint32_t arg);

#endif /* LFBENCH_CHECK_MODELS_MODEL_H */
